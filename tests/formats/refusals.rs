//! Bad input names its line and its cause.

use corelax::{Error, Input};

use crate::{assert_refusals, refusal};

#[test]
fn clauses() {
    assert_refusals(&[
        ("h 1 0\nh 1 2\n", 2, "it may be cut off"),
        ("h 1 0\n5", 2, "it may be cut off"),
        ("h 1 0\n1 0.5 0\n", 2, "'0.5', which is not a whole number"),
        ("h 1 0\n1,000 -1 0\n", 2, "'1,000', which is not a number"),
        ("h 1 0\n1/3 -1 0\n", 2, "'1/3', which is not a number"),
        ("h 1 0\n1.2.3 -1 0\n", 2, "'1.2.3', which is not a number"),
        ("h 1 0\nnan -1 0\n", 2, "found 'nan'"),
        ("h 1-2 0\n", 1, "'1-2'"),
        ("h 1 2\nh 3 0\n", 2, "found 'h'"),
        ("h 2147483648 0\n", 1, "above 2147483647"),
        ("h -2147483648 0\n", 1, "above 2147483647"),
        ("h 99999999999999999999999 0\n", 1, "above 2147483647"),
        ("h 1 0\n\0\0\0\0", 2, "a zero byte"),
        ("p wcnf 2 3 9\n9 1 0\n2 2 0\n", 3, "promises 3 clauses but there are 2"),
        ("p cnf 2\n1 0\n", 1, "the number of clauses"),
        ("p cnf 2 1 9\n1 0\n", 1, "the end of the header"),
        ("p edge 2 1\n", 1, "'edge'"),
        ("p cnf 1 1\n1 0\np cnf 1 1\n", 3, "found 'p'"),
        ("p cnf 1 1\n1 0\n% a comment\n-1 0\n", 3, "after '%'"),
        ("p cnf+ 3 1\n1 2 3 <=\n", 2, "the constraint's bound"),
        ("p cnf+ 3 1\n1 2 3 <= 1 2\n", 2, "the end of the line after the bound"),
        ("p cnf+ 3 1\nw 2*1 3 <= 1\n", 2, "'*' after the coefficient"),
        ("p knf 3 1\nk 2 1 2 3\n", 2, "it may be cut off"),
        ("p gcnf 1 1 1\n1 0\n", 2, "a group such as"),
        ("p gcnf 1 1 1\n{1 1 0\n", 2, "'}'"),
        ("p wcnf 2 1\nx1 2 0\n", 2, "XOR clauses"),
        ("p inccnf\n1 0\na 1\n", 3, "it may be cut off"),
        ("p cnf 1 1\n1 0\na 1 0\n", 3, "found 'a'"),
    ]);
}

#[test]
fn sums() {
    assert_refusals(&[
        ("min: +1 x1 ;\n+1 x1 >", 2, "it may be cut off"),
        ("+1 x1 >= 1\n+1 x2 >= 1 ;\n", 1, "expected ';'"),
        ("+1 x1 >= 1 ;\n+1 x2 >= 1\n", 2, "it may be cut off"),
        ("min: +1 x1 ;\n+1 x1 >= 1", 2, "it may be cut off"),
        ("min: +1 x1\n", 1, "it may be cut off"),
        ("+1 x1 >= 1\n+1 x2\n+1 x3 >= 1\n", 3, "expected ';'"),
        ("min: +1 x1\n+1 x2\n+1 x3 >= 1\n", 3, "the ';' that ends the objective"),
        ("* #constraint= 2\n+1 x1 >= 1\n", 2, "--ignore-counts"),
        ("min: +1 x1\n+1 x2 >= 1 ;\n", 1, "expected ';'"),
        ("min: +1 x1 ;\nmax: +1 x2 ;\n", 2, "second objective"),
        ("soft: ;\nsoft: 4 ;\n", 2, "second 'soft:'"),
        ("max: +1 x1 ;\n[1] +1 x1 >= 1 ;\n", 2, "'max:' cannot be combined"),
        ("min +1 x1 ;\n", 1, "':' after 'min'"),
        ("soft: ;\n[1,5] +1 x1 >= 1 ;\n", 2, "'1,5'"),
        ("soft: ;\n[1 +1 x1 >= 1 ;\n", 2, "']'"),
        ("min: ;\n+1 +2 x1 >= 1 ;\n", 2, "a variable after the coefficient"),
        ("min: 1 000 x1 ;\n", 1, "a variable after the coefficient"),
        ("min: 2y ;\n", 1, "'2y'"),
        ("+2 x1 ==> +1 x2 >= 1 ;\n", 1, "only literals before '==>'"),
        ("x1 x2 <== +1 x3 >= 1 ;\n", 1, "one literal before '<=='"),
        ("@ +1 x1 >= 1 ;\n", 1, "a label's name"),
        ("preserved: x1 +2 x2 ;\n", 1, "only variables"),
        ("+1 \"tea >= 1 ;\n", 1, "no closing"),
        ("+1 \"\" >= 1 ;\n", 1, "name is empty"),
        ("+1 x1 >= x2 ;\n", 1, "the constraint's bound"),
        ("+1 ~~x1 >= 1 ;\n", 1, "a variable after '~'"),
        ("+1 x1 * a remark\n+1 x2 >= 1 ;\n", 1, "a product or a comment"),
        ("+1 lib-a >= 1 ;\n", 1, "'-' after a name"),
        ("+1 ¬x1 >= 1 ;\n", 1, "stray symbol, U+00AC"),
        ("+1 x1 \u{ad}1 x2 >= 1 ;\n", 1, "U+00AD"),
        ("+1 x1² >= 1 ;\n", 1, "U+00B2"),
        ("+1 x1 · x2 >= 1 ;\n", 1, "U+00B7"),
        ("+1 x1 ∧ x2 >= 1 ;\n", 1, "U+2227"),
        ("+1 \u{2c7}x1 >= 1 ;\n", 1, "U+02C7"),
        ("+1 tea🦀 >= 1 ;\n", 1, "U+1F980"),
        ("c one +1 c2 >= 1 ;\n+1 c1 >= 1 ;\n", 1, "comments start with '*'"),
    ]);
    assert!(refusal(b"+1 caf\xe9 >= 1 ;").contains("not saved as UTF-8"));
}

#[test]
fn traces() {
    assert_refusals(&[
        ("h 1 0\nw 0 3\n", 2, "0 is not a literal"),
        ("a 1\ns 30\n", 2, "the expected cost"),
        ("a 1\ns 40 0\n", 2, "40 is not a status"),
        ("a 1 2\n", 1, "the end of the line"),
        ("push\nsolve\n", 2, "found 'solve'"),
        ("hard-pb +1 y >= 1 ;\n", 1, "not 'y'"),
        ("option seed 3\n", 1, "NAME=VALUE"),
        ("p trace 3\n", 1, "version 2 only"),
    ]);
}

#[test]
fn limits() {
    assert_refusals(&[
        (&format!("+{} x1 >= 1 ;", "9".repeat(100_001)), 1, "more than 100000 digits"),
        ("+1e1001 x1 >= 1 ;", 1, "beyond 1000"),
        (&format!("+1 {} >= 1 ;", "y".repeat(4097)), 1, "longer than 4096 bytes"),
        ("+1 y +1 x2147483647 >= 1 ;", 1, "past 2147483647"),
        ("+1 x2147483647 +1 y >= 1 ;", 1, "past 2147483647"),
    ]);
}

#[test]
fn costs_beyond_127_bits_are_unsupported() {
    let half = 1_u128 << 126;
    for text in [
        format!("{half} 1 0\n{half} 2 0\n"),
        format!("1 1 0\n{half}0000 2 0\n"),
        format!("{half} 1 0\n0.5 2 0\n"),
        format!("h 1 0\n-{half} 2 0\n"),
        "h 1 0\n1e-39 2 0\n".into(),
        format!("* comment\nmax: -{half} x1 +{half} x1 x2 ;"),
        format!("min: +{half} x1 ;\n[{half}] +1 x1 >= 1 ;"),
    ] {
        let error = Input::new(text.as_bytes(), "test").read().unwrap_err();
        assert!(matches!(&error, Error::Unsupported(reason) if reason.starts_with("test:2: ")), "{error}");
    }
}

#[test]
fn a_file_with_a_header_is_refused_wherever_it_is_cut() {
    let text = "p wcnf 20 3 100\n100 10 -20 0\n15 20 0\n7 -10 0";
    for length in 1..text.len() {
        assert!(refusal(&text[..length]).starts_with("test:"));
    }
}
