//! Every declaration in the library is held to its type. `tidal-lang` runs the examples.

use std::collections::BTreeSet;

use tidal_lang_core::types::wording::arity;

use tidal_lang_core::types::{Named, Type};

use super::{Body, Role, Row, compile, names, older, rows, scheme};

fn assert_all(check: fn(&Row) -> Result<(), String>) {
    let faults: Vec<String> = rows()
        .chain(older::FAMILIES.iter().flat_map(|(_, rows)| *rows))
        .filter_map(|row| Some(format!("{}: {}", row.names[0], check(row).err()?)))
        .collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn no_name_is_declared_twice() {
    let mut seen = BTreeSet::new();
    let twice: Vec<String> = names().filter(|name| !seen.insert(name.clone())).collect();
    assert!(twice.is_empty(), "{twice:?}");
}

#[test]
fn each_body_fits_its_type() {
    assert_all(|row| {
        let scheme = scheme(row.signature).map_err(|error| error.to_string())?;
        match row.body {
            Body::Haskell(code) => compile(code, &scheme)
                .map(drop)
                .map_err(|error| error.to_string()),
            Body::Native(given, _) if given != arity(&scheme.body) => {
                Err(format!("it takes {given} arguments"))
            }
            _ => Ok(()),
        }
    });
}

#[test]
fn each_action_states_roles_that_fit_its_type() {
    assert_all(|row| {
        let ty = scheme(row.signature).unwrap().body;
        let result = (0..arity(&ty)).try_fold(&ty, |ty, _| ty.item()).unwrap();
        let first = (arity(&ty) > 0)
            .then(|| ty.spine().1[0])
            .and_then(Type::name);
        let has = |role| row.roles.contains(&role);
        // An `MVar` is held as an action, but nobody runs one by itself.
        let is_action = result.name() == Some(Named::Io) && row.names != ["sTempoMV"];
        let fits = is_action != row.roles.is_empty()
            && has(Role::NamesStream) == (is_action && first == Some(Named::Id))
            && has(Role::TakesRoute) == (is_action && first == Some(Named::Data("Stream")));
        fits.then_some(())
            .ok_or_else(|| format!("its roles are {:?}", row.roles))
    });
}

#[test]
fn checking_a_statement_checks_all_the_library_code_that_it_can_reach() {
    use tidal_lang_core::check::Purpose;

    use super::*;

    /// Code that no other test can have checked: `outer` and `inner` use each other.
    struct Fresh;
    impl Scope for Fresh {
        fn find(&self, name: &str) -> Result<Option<Shared<Definition>>> {
            let code = match name {
                "outer" => r"\k -> if k < 9 then k else inner k",
                "inner" => r"\k -> outer (k - 1) + innermost k",
                "innermost" | "inHole" | "unused" => r"\k -> k",
                _ => return Ok(find(name)),
            };
            let compile = |code: &str, scheme: &Scheme| {
                let source = Source::in_library(code);
                check::declared(&statement::expression(&source)?, scheme, &source, &Fresh)
            };
            let deferred = Implementation::Haskell(Deferred::new(code.into(), compile));
            Ok(remembered(&format!("fresh {name}"), || {
                Some(("Int -> Int", deferred))
            }))
        }

        fn names(&self) -> Vec<String> {
            Vec::new()
        }

        fn library(&self) -> &'static dyn Library {
            &Builtins
        }
    }

    let unchecked = || {
        let is_unchecked = |name: &&str| Fresh.find(name).unwrap().unwrap().is_unchecked();
        let names = ["outer", "inner", "innermost", "inHole", "unused"];
        Vec::from_iter(names.into_iter().filter(is_unchecked))
    };
    assert_eq!(unchecked().len(), 5);
    let source = Source::new("piece", r#"let later = "0 (inHole 1)" in outer <$> run 4"#);
    let expr = statement::expression(&source).unwrap();
    check::expression(&expr, Purpose::Pattern, &source, &Fresh).unwrap();
    assert_eq!(unchecked(), ["unused"]);
}
