//! A control's name lasts for as long as something uses it.

use tidal_lang::{Options, Session, Source};
use tidal_pattern::ControlName;

fn errors(session: &mut Session, code: &str) -> Vec<String> {
    let diagnostics = session.run(Source::new("input", code)).diagnostics;
    diagnostics.iter().map(|it| it.message().into()).collect()
}

#[test]
fn a_failed_statement_that_names_many_controls_leaves_none_behind() {
    let mut session = Session::new(Options::default());
    let many = r#"d1 $ stack [pF ("many" ++ show k) 1 | k <- [1 .. 5000]] # head []"#;
    assert_eq!(errors(&mut session, many).len(), 1);
    assert!((1..=5000).all(|k| ControlName::find(&format!("many{k}")).is_none()));
    assert_eq!(
        errors(&mut session, r#"d1 $ s "bd" # pF "later" 1"#),
        [""; 0]
    );
}

#[test]
fn a_name_lasts_while_a_pattern_has_it() {
    let code = r#"d1 $ s "bd" # pF "lasting" (segment 4 sine)"#;
    let actions = Session::new(Options::default())
        .run(Source::new("input", code))
        .actions;
    assert!(ControlName::find("lasting").is_some());
    drop(actions);
    assert!(ControlName::find("lasting").is_none());
}
