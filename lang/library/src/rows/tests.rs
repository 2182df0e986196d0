//! Every declaration in the library is held to its type. `tidal-lang` runs the examples.

use std::collections::BTreeSet;

use tidal_lang_core::types::wording::arity;

use super::{Body, Row, compile, names, older, rows, scheme};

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
