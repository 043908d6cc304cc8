//! `draw` and `layers`.

use crate::Shell;

#[test]
fn each_format_has_the_grid_of_a_projective() {
    let shell = Shell::new();
    let draw = |name: &str| {
        assert_eq!(
            shell.json(&format!("stmod draw 'projective(1)' -g C3xS3 -q 3 -o {name}"))["arrows"],
            12
        );
        shell.read(name)
    };
    // The legend adds two nodes and two arrows.
    let (svg, dot, tikz) = (draw("p.svg"), draw("p.dot"), draw("p.tex"));
    assert_eq!((svg.matches("<circle").count(), svg.matches(" C").count()), (9 + 2, 12 + 2));
    assert_eq!((dot.matches("fillcolor=black").count(), dot.matches(" -> ").count()), (6, 12));
    assert_eq!(tikz.matches(r"\draw").count(), 12 + 2);
    for place in ["(2,0)", "(1,1)", "(3,1)", "(0,2)", "(2,2)", "(4,2)", "(1,3)", "(3,3)", "(2,4)"] {
        assert!(tikz.contains(&format!("at {place} {{}}")), "{place} in {tikz}");
    }
}

#[test]
fn a_title_stays_text() {
    let shell = Shell::new();
    let draw = |format: &str| {
        shell
            .succeed(&format!(r#"stmod draw m.json --format {format} --title '</a>&"\x{{%}}'"#))
            .out
    };
    assert!(draw("svg").contains(r"&lt;/a&gt;&amp;&quot;\x{%}</text>"));
    assert!(draw("dot").contains(r#"label="</a>&amp;\"\\x{%}\n"#));
    assert!(draw("tikz").contains(r#"{\textless{}/a\textgreater{}\&"\textbackslash{}x\{\%\}};"#));
}

#[test]
fn large_and_zero_modules_get_layers() {
    let shell = Shell::new();
    let outcome = shell.succeed("stmod draw regular -g C2^7 -q 2 --format tikz");
    assert!(outcome.out.contains("$k^{35}$") && outcome.err.contains("too large for arrows"));
    assert!(
        shell.succeed("stmod draw 'omega(regular)' -g C2 -q 2 --format tikz").out.contains("{$0$}")
    );
}

#[test]
fn simples_have_the_same_names_in_every_command() {
    let shell = Shell::new();
    for (i, name) in ["k", "2a", "2b", "4a"].into_iter().enumerate() {
        let out = shell.succeed(&format!("stmod layers 'projective({})' -g A5 -q 4", i + 1)).out;
        assert_eq!(
            out.lines().nth(2).unwrap().split_whitespace().collect::<Vec<_>>(),
            [name, name]
        );
    }
}
