use tidal_pattern::{
    Arc, Error, Join, Pattern, Structure, Time, cat, fastcat, random, run, scan, signal, stack,
};

use crate::{failure, p, show, values, words};

#[test]
fn app_takes_its_wholes_from_the_side_asked_for() {
    let add = |structure| {
        show(
            &p::<i64>("1 2").app(&p::<i64>("10@2 20"), structure, |a, b| a + b),
            1,
        )
    };
    assert_eq!(
        add(Structure::Left),
        "0>1/2 11, 1/2>1 (1/2>2/3) 12, 1/2>1 (2/3>1) 22"
    );
    assert_eq!(
        add(Structure::Right),
        "0>2/3 (0>1/2) 11, 0>2/3 (1/2>2/3) 12, 2/3>1 22"
    );
    assert_eq!(add(Structure::Both), "0>1/2 11, 1/2>2/3 12, 2/3>1 22");
    assert_eq!(
        add(Structure::Squeeze),
        "0>1/3 11, 1/3>1/2 21, 1/2>5/6 12, 5/6>1 22"
    );
}

#[test]
fn a_signal_is_sampled_at_each_onset_unless_it_gives_the_structure() {
    let add = |structure| {
        show(
            &p::<f64>("1 2").app(&signal::saw(), structure, |a, b| a + b),
            1,
        )
    };
    assert_eq!(add(Structure::Left), "0>1/2 1.0, 1/2>1 2.5");
    assert_eq!(add(Structure::Both), "(0>1/2) 1.0, (1/2>1) 2.0");
}

#[test]
fn a_constant_cuts_long_events_at_each_cycle() {
    let with = |structure| {
        show(
            &words("a/2").app(&Pattern::pure(()), structure, |a, ()| a),
            2,
        )
    };
    assert_eq!(with(Structure::Left), "0>2 (0>1) a, 0>2 (1>2) a");
    assert_eq!(with(Structure::Both), "0>1 a, 1>2 a");
}

#[test]
fn joins_take_their_wholes_from_the_level_asked_for() {
    let bind = |join| show(&words("x@2 ~").bind(join, |_| words("a b")), 1);
    assert_eq!(bind(Join::Inner), "0>1/2 a, 1/2>1 (1/2>2/3) b");
    assert_eq!(bind(Join::Outer), "0>2/3 a");
    assert_eq!(bind(Join::Mix), "0>1/2 a, 1/2>2/3 b");
    assert_eq!(bind(Join::Squeeze), "0>1/3 a, 1/3>2/3 b");
}

#[test]
fn functions_reorder_steps_as_in_tidal() {
    let abcd = words("a b c d");
    let rev = |pattern: Pattern<_>| pattern.rev();
    for (pattern, cycles, order) in [
        (abcd.fast(p::<Time>("1 2")), 1, "ababcd"),
        (abcd.slow(2), 1, "ab"),
        (abcd.rot_l(Time::new(1, 4)), 1, "bcda"),
        (abcd.rot_r(Time::new(1, 4)), 1, "dabc"),
        (abcd.palindrome(), 2, "abcddcba"),
        (abcd.iter(4), 3, "abcdbcdacdab"),
        (abcd.iter_back(4), 2, "abcddabc"),
        (abcd.every(2, rev), 3, "dcbaabcddcba"),
        (abcd.every_from(2, 1, rev), 2, "abcddcba"),
        (abcd.whenmod(3, 2, rev), 3, "abcdabcddcba"),
        (abcd.whenmod(1, Time::new(1, 2), rev), 1, "abba"),
        (abcd.within(Arc::new(0, Time::new(1, 2)), rev), 1, "dccd"),
        (abcd.off(Time::new(1, 8), |copy| copy), 1, "aabbccdd"),
        (abcd.ply(p::<Time>("1 2")), 1, "abccdd"),
        (abcd.linger(Time::new(1, 2)), 1, "abab"),
        (abcd.trunc(Time::new(3, 4)), 2, "abcabc"),
        (
            abcd.zoom(Arc::new(Time::new(1, 4), Time::new(3, 4))),
            1,
            "bc",
        ),
        (abcd.mask(&p("t f t")), 1, "abd"),
        (abcd.structure(&p("t [f t]")), 1, "ad"),
        (words("<a b>").repeat_cycles(2), 4, "aabb"),
        (cat([words("<a b>"), words("c")]), 4, "acbc"),
        (fastcat([words("<a b>"), words("c")]), 2, "acbc"),
    ] {
        assert_eq!(values(&pattern, cycles).concat(), order);
    }
    assert_eq!(values(&run(3), 1), [0, 1, 2]);
    assert_eq!(values(&scan(3), 4), [0, 0, 1, 0, 1, 2, 0]);
    assert_eq!(
        show(&words("a b").compress(Arc::new(Time::new(1, 2), 1)), 1),
        "1/2>3/4 a, 3/4>1 b"
    );
    assert_eq!(show(&words("a").euclid_inv(2, 3), 1), "2/3>1 a");
}

#[test]
fn steps_follow_tidal() {
    let steps = |pattern: Pattern<_>| pattern.steps().and_then(Time::to_i64);
    assert_eq!(steps(words("a b@2").fast(5)), Some(3));
    assert_eq!(steps(stack([words("a b"), words("a b c")])), Some(6));
    assert_eq!(steps(words("a").euclid(3, 8)), Some(8));
    assert_eq!(steps(words("a").overlay(&words("b"))), None);
}

#[test]
fn signals_have_their_shapes() {
    let quarters =
        |signal: Pattern<f64>| values(&signal.map(|x| (x * 100.0).round() as i64).segment(4), 1);
    assert_eq!(quarters(signal::sine()), [50, 100, 50, 0]);
    assert_eq!(quarters(signal::cosine2()), [-100, 0, 100, 0]);
    assert_eq!(quarters(signal::tri()), [0, 50, 100, 50]);
    assert_eq!(quarters(signal::square2()), [-100, -100, 100, 100]);
    assert_eq!(
        quarters(signal::isaw().rangex(1.0, 16.0)),
        [1600, 800, 400, 200]
    );
}

#[test]
fn random_numbers_are_those_of_tidal() {
    let times = [
        "0",
        "1/3",
        "-7/5",
        "7000000001/7",
        "3602879701896397/36028797018963968",
    ];
    assert_eq!(
        times.map(|time| random::at(&time.parse().unwrap())),
        [
            0.5,
            0.338086212053895,
            0.2863886710256338,
            0.9255659803748131,
            0.8438754621893167
        ]
    );
    assert_eq!(
        random::series_at(&Time::ZERO).take(2).collect::<Vec<_>>(),
        [0.6864285711199045, 0.9334777109324932]
    );
    assert_eq!(
        values(&random::irand(8).segment(8), 1),
        [4, 2, 5, 4, 2, 1, 1, 3]
    );
    assert_eq!(
        values(&random::perlin().segment(2), 1),
        [0.5, 0.5088860727846622]
    );
    assert_eq!(
        values(&p::<i64>("[0|1|2]*6 [3 .. 8]?"), 1),
        [1, 1, 0, 2, 0, 0, 7, 8]
    );
}

#[test]
fn sometimes_changes_just_the_events_that_degrade_drops() {
    let numbers = run(32);
    let changed = values(
        &numbers
            .sometimes_by(0.3, |chosen| chosen.map(|_| -1))
            .filter(|&n| n >= 0),
        1,
    );
    assert_eq!(changed, values(&numbers.degrade_by(0.3), 1));
    assert!((16..30).contains(&changed.len()));
    assert_eq!(
        values(&numbers.sometimes_by(p("0.3 0.9"), |chosen| chosen), 1),
        values(&numbers, 1)
    );
}

#[test]
fn a_failing_function_fails_only_the_queries_that_meet_it() {
    let picky = p::<i64>("<1 2>").try_map(|n| if n == 1 { Ok(n) } else { Err(Error::new("no")) });
    let mut events = picky.query(Arc::new(0, 1)).unwrap();
    let error = picky.query_into(&Arc::new(0, 2), &mut events).unwrap_err();
    assert_eq!((events.len(), error.message()), (1, "no"));
    assert_eq!(
        failure(&run(2).whenmod(0, 1, |same| same)),
        "`whenmod` needs a period that is not 0"
    );
}
