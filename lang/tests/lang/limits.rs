//! Nothing typed can hang the program or overflow its stack.

use crate::stage::Stage;

#[track_caller]
fn assert_refused(code: &str, message: &str) {
    let stage = Stage::load(&format!("{code}\n\nd2 $ s \"b\""));
    assert_eq!(stage.playing(), "2: b");
    let said = stage.update.diagnostics[0].message();
    assert!(said.contains(message), "{said}");
}

#[test]
fn endless_work_is_refused() {
    assert_refused(
        "d1 $ n (fastFromList [0, 0 .. 3])",
        "more than 100000 items",
    );
    assert_refused("d1 $ n (pure (sum [1 ..]))", "too much work");
    assert_refused("d1 $ let go k = go k in go 1", "too much work");
    assert_refused("d1 $ let x = x + 1 in n x", "calls deep");
    assert_refused("d1 $ s \"hh*99999999\"", "too much work");
    assert_refused("d1 $ n (pure (fromIntegral (9 ^ 9 ^ 9)))", "too large");
    assert_refused("d1 $ n 1e99999", "digits");
}

#[test]
fn deep_code_is_refused() {
    assert_refused(&format!("d1 {}", "(".repeat(100_000)), "nested");
    assert_refused(
        &format!("d1 $ s \"a\" {}", "# n 1 ".repeat(100_000)),
        "operators in a row",
    );
    let doubled: String = (0..40)
        .map(|k| format!("; f{} = f{k} . f{k}", k + 1))
        .collect();
    assert_refused(&format!("let f0 x = (x, x){doubled}"), "too large");
}

#[test]
fn a_definition_is_evaluated_once_however_often_it_is_used() {
    let doubled: String = (0..60)
        .map(|k| format!("x{} = x{k} + x{k}\n\n", k + 1))
        .collect();
    assert_eq!(
        Stage::load(&format!("x0 = 1\n\n{doubled}d1 $ s \"a\" # n (pure x60)")).playing(),
        "1: a"
    );
}
