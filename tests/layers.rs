//! Holds the order of the layers, and keeps the search and the strategies free of circular imports.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;

/// A module imports only from its own line and from those above it.
const LAYERS: &[&[&str]] = &[
    &["error", "invariant", "memory", "meter", "model", "options", "statistics", "threads", "tuning"],
    &["encode"],
    &["format", "translate"],
    &["lp", "oracle"],
    &["presolve", "strategy", "symmetry"],
    &["diagram", "strategies"],
    &["search"],
    &["proof", "certify"],
    &["solver"],
    &["capi", "cli"],
];

type Module = Vec<String>;

fn source_root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn exists(module: &[String]) -> bool {
    let path = source_root().join(module.join("/"));
    path.is_dir() || path.with_extension("rs").is_file()
}

/// Each module with its code, less comments and tests.
fn sources(folder: &Path, module: &[String]) -> Vec<(Module, String)> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: PathBuf| {
        let name = path.file_stem().unwrap().to_str().unwrap().to_string();
        let own =
            module.iter().cloned().chain((name != "mod" && name != "lib").then(|| name.clone())).collect::<Vec<_>>();
        if name == "tests" || (path.is_file() && path.extension().is_none_or(|extension| extension != "rs")) {
            return Vec::new();
        }
        if path.is_dir() {
            return sources(&path, &own);
        }
        let text = fs::read_to_string(&path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
        vec![(own, code.map(|line| line.split("//").next().unwrap()).collect::<Vec<_>>().join(" "))]
    };
    entries.flat_map(read).collect()
}

/// The modules that the code names by a path from `crate` or `super`.
fn imports(module: &[String], code: &str) -> BTreeSet<Module> {
    let spaced = [("::", " "), ("{", " { "), ("}", " } "), (",", " , ")]
        .iter()
        .fold(code.to_string(), |code, (mark, spaced)| code.replace(mark, spaced))
        .replace(|c: char| !(c.is_alphanumeric() || "_{}, ".contains(c)), " ; ");
    let (mut found, mut groups, mut path) = (BTreeSet::new(), Vec::<Option<Module>>::new(), None::<Module>);
    for word in spaced.split_whitespace() {
        match word {
            "crate" => path = Some(Vec::new()),
            "super" => _ = path.get_or_insert_with(|| module.to_vec()).pop(),
            "{" => groups.push(path.clone()),
            "," => path = groups.last().cloned().flatten(),
            "}" => (_, path) = (groups.pop(), None),
            name => {
                path = path.map(|path| [path, vec![name.into()]].concat()).filter(|path| name != ";" && exists(path));
                found.extend(path.clone());
            }
        }
    }
    found
}

fn all_imports() -> Vec<(Module, Module)> {
    let edges =
        |(module, code): (Module, String)| imports(&module, &code).into_iter().map(move |to| (module.clone(), to));
    sources(&source_root(), &[]).into_iter().filter(|source| !source.0.is_empty()).flat_map(edges).collect()
}

#[test]
fn imports_follow_the_order_of_the_layers() {
    let layer = |module: &Module| {
        let place = LAYERS.iter().position(|layer| layer.contains(&module[0].as_str()));
        place.unwrap_or_else(|| panic!("{} is in no layer", module[0]))
    };
    let imports = all_imports();
    assert!(imports.iter().any(|(from, to)| from[0] == "solver" && to[0] == "search"));
    let against = imports.iter().filter(|(from, to)| layer(from) < layer(to));
    let against: Vec<_> = against.map(|(from, to)| format!("{} imports {}", from.join("::"), to.join("::"))).collect();
    assert!(against.is_empty(), "{against:#?}");
}

#[test]
fn no_modules_of_the_search_or_the_strategies_import_each_other() {
    let mut links = Vec::new();
    for (from, to) in all_imports().into_iter().filter(|(from, _)| from[0] == "search" || from[0] == "strategies") {
        // A module stands for all that is inside it.
        let fork = from.iter().zip(&to).position(|(own, other)| own != other).filter(|&fork| fork > 0);
        links.extend(fork.map(|fork| [from[..=fork].join("::"), to[..=fork].join("::")]));
    }
    let names: Vec<&String> = links.iter().flatten().collect::<BTreeSet<_>>().into_iter().collect();
    assert!(names.len() > 20, "{names:?}");
    let node = |name: &String| names.binary_search(&name).unwrap() as u32;
    let graph = DiGraph::<(), ()>::from_edges(links.iter().map(|[from, to]| (node(from), node(to))));
    let circles = tarjan_scc(&graph).into_iter().filter(|component| component.len() > 1);
    let circles: Vec<Vec<_>> = circles.map(|circle| circle.iter().map(|node| names[node.index()]).collect()).collect();
    assert!(circles.is_empty(), "{circles:#?}");
}
