use std::collections::HashSet;

use tidal_pattern::{
    Control, ControlMap, ControlName, ControlValue, Event, Inputs, Key, Note, Operator, Pattern,
    Stateful, Time, drum,
};

use crate::{p, s, show, values};

#[test]
fn the_hot_types_stay_small() {
    assert_eq!(
        [
            size_of::<Time>(),
            size_of::<ControlValue>(),
            size_of::<ControlMap>()
        ],
        [16, 16, 32]
    );
    assert_eq!(size_of::<tidal_pattern::Result>(), 8);
    assert!(size_of::<Event<ControlMap>>() <= 104);
}

#[test]
#[expect(clippy::disallowed_methods, reason = "these are what is tested")]
fn names_are_unique_and_aliases_find_their_control() {
    let mut seen = HashSet::new();
    for control in Control::all() {
        assert!(
            control
                .aliases
                .iter()
                .chain([&control.name])
                .all(|name| seen.insert(name)),
            "{control:?}"
        );
        assert_eq!(Key::find(control.key.name()), Some(control.key));
    }
    assert_eq!(Control::find("lpf").unwrap().key, Key::CUTOFF);
    let wobble = Key::intern("wobble").unwrap();
    assert_eq!(
        (wobble.name(), Key::intern("wobble")),
        ("wobble", Ok(wobble))
    );
    assert!(Key::intern(&"x".repeat(1000)).is_err());
}

#[test]
fn a_key_for_a_bus_and_its_control_lead_to_each_other() {
    for text in ["cutoff", "flutter"] {
        let tie = ControlName::new(&format!("^{text}")).unwrap();
        let control = ControlName::from(tie.key().tied_control().unwrap());
        assert_eq!(format!("{control} {tie}"), format!("{text} ^{text}"));
        assert_eq!(
            (control.key().bus_key(), control.key().tied_control()),
            (tie.key(), None)
        );
    }
}

#[test]
#[expect(clippy::disallowed_methods, reason = "this is what is tested")]
fn a_key_that_a_map_has_given_out_outlives_the_map() {
    let controls = ControlMap::single(ControlName::new("outliving").unwrap().key(), 1.0);
    let (key, _) = controls.iter().next().unwrap();
    drop(controls);
    let _other = ControlName::new("newcomer").unwrap();
    assert_eq!(key.name(), "outliving");
}

#[test]
fn threads_that_make_and_drop_names_never_get_each_others() {
    std::thread::scope(|scope| {
        for thread in 0..4 {
            scope.spawn(move || {
                for turn in 0..5000 {
                    let text = format!("racing{}", (thread + turn) % 3);
                    let name = ControlName::new(&text).unwrap();
                    assert_eq!(name.clone().to_string(), text);
                }
            });
        }
    });
    assert!(ControlName::find("racing0").is_none());
}

#[test]
fn one_event_can_have_only_so_many_controls() {
    let mut all = ControlMap::new();
    let refused = (1..).find(|number| {
        let one = ControlMap::single(ControlName::new(&format!("k{number}")).unwrap().key(), 1.0);
        all.combine(Operator::KeepRight, &one).is_err()
    });
    assert_eq!(refused, Some(4097));
}

#[test]
fn a_sound_carries_its_number() {
    assert_eq!(
        show(&s("bd:3 sn:x hh::-1"), 1),
        "0>1/3 {s: Text(bd), n: Float(3.0)}, 1/3>2/3 {s: Text(sn)}, 2/3>1 {s: Text(hh), n: Float(-1.0)}"
    );
    assert_eq!(
        values(&drum(&p("bd os")).map(|it| it.number(Key::N)), 1),
        [Some(-24.0), Some(27.0)]
    );
}

#[test]
fn arithmetic_follows_tidal() {
    let combined = |operator, left: ControlValue, right: ControlValue| {
        let mut map = ControlMap::single(Key::N, left);
        map.combine(
            operator,
            &ControlMap::from_iter([(Key::N, right), (Key::PAN, 4.0.into())]),
        )
        .map_or_else(|error| error.to_string(), |()| format!("{map:?}"))
    };
    assert_eq!(
        combined(Operator::Subtract, Note(7.0).into(), 2.0.into()),
        "{n: Note(5.0), pan: Float(-4.0)}"
    );
    assert_eq!(
        combined(Operator::Divide, 6.into(), 2.into()),
        "{n: Int(12), pan: Float(0.25)}"
    );
    assert_eq!(
        combined(Operator::Modulo, (-1.0).into(), 3.into()),
        "{n: Float(2.0), pan: Float(4.0)}"
    );
    assert_eq!(
        combined(Operator::KeepLeft, 1.into(), 2.into()),
        "{n: Int(1), pan: Float(4.0)}"
    );
    assert_eq!(
        combined(Operator::Modulo, 1.into(), 0.into()),
        "cannot take the remainder of a division by zero"
    );
}

#[test]
fn a_stateful_value_goes_through_sums_and_moves_on() {
    let counter = Stateful::new(|state| {
        let count = state
            .get("count")
            .and_then(ControlValue::as_f64)
            .map_or(0.0, |count| count + 1.0);
        state.insert("count".into(), count.into());
        Ok(count.into())
    });
    let mut map = ControlMap::single(Key::N, ControlValue::State(counter));
    map.combine(Operator::Add, &ControlMap::single(Key::N, 10.0))
        .unwrap();
    let mut state = Inputs::new();
    let played = [map.clone(), map]
        .map(|mut map| map.resolve_state(&mut state).map(|()| map.number(Key::N)));
    assert_eq!(played, [Ok(Some(10.0)), Ok(Some(11.0))]);
}

#[test]
fn chop_keeps_grains_together_and_striate_interlaces_them() {
    let grains = |pattern: Pattern<ControlMap>| {
        let describe = |it: ControlMap| {
            let [begin, end] = [Key::BEGIN, Key::END].map(|key| it.number(key).unwrap());
            format!(
                "{} {begin}-{end}",
                it.get(Key::S).and_then(ControlValue::as_text).unwrap()
            )
        };
        values(&pattern.map(describe), 1).join(", ")
    };
    assert_eq!(
        grains(s("a b").chop(2)),
        "a 0-0.5, a 0.5-1, b 0-0.5, b 0.5-1"
    );
    assert_eq!(
        grains(s("a b").striate(2)),
        "a 0-0.5, b 0-0.5, a 0.5-1, b 0.5-1"
    );
    assert_eq!(grains(s("a").chop(2).chop(2)), grains(s("a").chop(4)));
    assert_eq!(grains(s("a").striate_by(2, 0.75)), "a 0-0.75, a 0.25-1");
}

#[test]
fn jux_fix_and_hurry_set_their_controls() {
    assert_eq!(
        show(&s("a ~").jux(|right| right.rev()), 1),
        "0>1/2 {s: Text(a), pan: Float(0.0)}, 1/2>1 {s: Text(a), pan: Float(1.0)}"
    );
    let fixed = s("a b").fix(|matching| matching.hurry(2), &s("b"));
    assert_eq!(
        values(&fixed.map(|it| it.number(Key::SPEED)), 1),
        [None, Some(2.0), Some(2.0)]
    );
}
