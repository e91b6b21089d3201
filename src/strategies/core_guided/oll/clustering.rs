//! Hierarchical clustering by average linkage, along chains of nearest neighbours (Murtagh 1983).

use std::cmp::Reverse;

struct Cluster<T> {
    /// The first of its leaves, whose row of the matrix it has taken over.
    place: usize,
    size: usize,
    tree: T,
}

/// Joins the two most similar trees until one is left, in time quadratic in the leaves. Ties go to small neighbours, so
/// leaves that are all alike make a balanced tree. `similarity` is a symmetric matrix by rows, with nothing negative.
pub fn agglomerate<T>(leaves: Vec<T>, mut similarity: Vec<f32>, join: impl Fn(T, T) -> T) -> Option<T> {
    let count = leaves.len();
    let mut waiting: Vec<Cluster<T>> =
        leaves.into_iter().enumerate().map(|(place, tree)| Cluster { place, size: 1, tree }).collect();
    let mut chain = Vec::new();
    loop {
        let tip = chain.pop().or_else(|| {
            let smallest = (0..waiting.len()).min_by_key(|&index| (waiting[index].size, waiting[index].place))?;
            Some(waiting.swap_remove(smallest))
        })?;
        let row = &similarity[tip.place * count..][..count];
        let closeness = |other: &Cluster<T>| {
            (row[other.place].to_bits(), Reverse(other.size), Reverse(other.place.abs_diff(tip.place)))
        };
        let nearest = waiting.iter().map(closeness).zip(0..).max();
        if let Some(last) = chain.pop_if(|last| nearest.is_none_or(|nearest| closeness(last) >= nearest.0)) {
            let [first, second] = if last.place < tip.place { [last, tip] } else { [tip, last] };
            let (place, size) = (first.place, first.size + second.size);
            for other in waiting.iter().chain(&chain) {
                let part = |own: &Cluster<T>| similarity[own.place * count + other.place] * own.size as f32;
                let mean = (part(&first) + part(&second)) / size as f32;
                (similarity[place * count + other.place], similarity[other.place * count + place]) = (mean, mean);
            }
            waiting.push(Cluster { place, size, tree: join(first.tree, second.tree) });
        } else if let Some((_, index)) = nearest {
            chain.extend([tip, waiting.swap_remove(index)]);
        } else {
            return Some(tip.tree);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::agglomerate;

    /// The letters' tree, if those that are the same but for case are alike.
    fn tree_of(letters: &str) -> Option<String> {
        let alike = |a: char| letters.chars().map(move |b| f32::from(a.eq_ignore_ascii_case(&b)));
        let similarity = letters.chars().flat_map(alike).collect();
        agglomerate(letters.chars().map(String::from).collect(), similarity, |a, b| format!("({a}{b})"))
    }

    #[test]
    fn alike_leaves_are_joined_first() {
        assert_eq!(tree_of("abBA").unwrap(), "((aA)(bB))");
        assert_eq!(tree_of("abA").unwrap(), "((aA)b)");
    }

    #[test]
    fn ties_make_a_balanced_tree() {
        assert_eq!(tree_of("abcdefgh").unwrap(), "(((ab)(cd))((ef)(gh)))");
        assert_eq!(tree_of("aaaa").unwrap(), "((aa)(aa))");
        assert_eq!((tree_of("a").as_deref(), tree_of("")), (Some("a"), None));
    }
}
