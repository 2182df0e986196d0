use std::collections::HashSet;

use tidal_pattern::{
    Control, ControlMap, ControlValue, Event, Inputs, Key, Note, Operator, Pattern, Stateful, Time,
    drum,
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
