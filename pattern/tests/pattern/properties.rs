use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use tidal_pattern::{
    Arc, ArcStr, ControlPattern, Join, Key, Note, Operator, State, Structure, Time, budget, mini,
    random, signal, time_cat,
};

use crate::{p, s};

fn word() -> impl Strategy<Value = i64> {
    let near = |centre: i64| (-3..=3_i64).prop_map(move |offset| centre.saturating_add(offset));
    let edges = select(vec![i64::MIN, i64::MAX, 3_037_000_499]).prop_flat_map(near);
    prop_oneof![
        -40..40_i64,
        any::<i64>(),
        edges,
        (0..63).prop_flat_map(move |bits| near(1_i64 << bits))
    ]
}

fn rational() -> impl Strategy<Value = BigRational> {
    let scale = prop_oneof![4 => Just(1), 1 => word()];
    (
        word(),
        scale,
        word().prop_filter("a denominator", |d| *d != 0),
    )
        .prop_map(|(n, scale, d)| BigRational::new(BigInt::from(n) * scale, d.into()))
}

const FUNCTIONS: &[fn(&ControlPattern) -> ControlPattern] = &[
    |it| it.rev(),
    |it| it.fast(Time::new(3, 2)),
    |it| it.slow(p::<Time>("2 <1 3>")),
    |it| it.iter(3),
    |it| it.ply(2),
    |it| it.chop(3),
    |it| it.striate(2),
    |it| it.euclid_off(2, 3, 1),
    |it| it.degrade_by(0.3),
    |it| it.mask(&p("t f t")),
    |it| it.structure(&p("t(3,5)")),
    |it| it.every(2, |it| it.fast(2)),
    |it| it.whenmod(Time::new(3, 4), Time::new(1, 3), |it| it.rev()),
    |it| it.within(Arc::new(0, Time::new(1, 3)), |it| it.fast(2)),
    |it| it.sometimes_by(0.5, |it| it.rot_l(Time::new(1, 5))),
    |it| it.off(Time::new(1, 8), |it| it),
    |it| it.jux(|it| it.palindrome()),
    |it| it.set(&signal::sine().control(Key::PAN)),
    |it| it.set(&random::irand(8).control(Key::CUT)),
    |it| it.set(&p::<f64>("1 2 <3 4>").control(Key::SPEED)),
    |it| {
        it.combine(
            Operator::Add,
            Structure::Both,
            &p::<f64>("1 2 3").control(Key::N),
        )
    },
    |it| it.adjust(Operator::Add, Structure::Both, Key::N, 1.0),
    |it| s("x y z").combine(Operator::KeepRight, Structure::Right, it),
    |it| s("x y z").set(it),
    |it| time_cat([(1.into(), it.clone()), (2.into(), it.slow(3))]),
    |it| it.sometimes_by(0.5, |it| it.ply(2)),
    |it| {
        p::<i64>("1 2 3")
            .map({
                let it = it.clone();
                move |_| it.clone()
            })
            .join(Join::Mix)
    },
    |it| {
        it.map(|controls| s("x y z").map(move |_| controls.clone()))
            .join(Join::Inner)
    },
    |it| {
        it.map(|controls| s("x").map(move |_| controls.clone()))
            .join(Join::Outer)
    },
];

fn onsets(pattern: &ControlPattern, slices: i64) -> Vec<String> {
    let mut events = Vec::new();
    for slice in 0..slices {
        let arc = Arc::new(slice, slice + 1).map(|time| time * Time::new(3, slices) - Time::ONE);
        pattern
            .filter_onsets()
            .query_into(&arc, &mut events)
            .unwrap();
    }
    let mut onsets: Vec<_> = events
        .iter()
        .map(|event| format!("{:?} {:?}", event.whole, event.value))
        .collect();
    onsets.sort();
    onsets
}

#[test]
fn a_query_for_onsets_skips_the_middle_of_an_event() {
    let pattern = s("a [b c]")
        .set(&signal::sine().control(Key::PAN))
        .jux(|it| it.rev());
    let (arc, mut events) = (Arc::new(Time::new(1, 16), Time::new(1, 8)), Vec::new());
    pattern
        .query_with(&arc, &State::default().for_onsets(), &mut events)
        .unwrap();
    assert_eq!((events.len(), pattern.query(arc).unwrap().len()), (0, 2));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn time_agrees_with_big_rationals(a in rational(), b in rational()) {
        let (x, y) = (Time::from(a.clone()), Time::from(b.clone()));
        prop_assert_eq!(&x + &y, Time::from(&a + &b));
        prop_assert_eq!(&x - &y, Time::from(&a - &b));
        prop_assert_eq!(&x * &y, Time::from(&a * &b));
        prop_assert_eq!(x.checked_div(&y), (!b.is_zero()).then(|| Time::from(&a / &b)));
        prop_assert_eq!(x.recip(), Time::ONE / &x);
        prop_assert_eq!(x.cmp(&y), a.cmp(&b));
        prop_assert_eq!([x.floor(), x.ceil(), -&x], [a.floor(), a.ceil(), -&a].map(Time::from));
        prop_assert_eq!(Some(x.to_f64()), a.to_f64());
        prop_assert_eq!(x.to_string().parse(), Ok(x));
    }

    #[test]
    fn fractions_and_floats_become_times_exactly(n in word(), d in word(), float in any::<f64>()) {
        let expected = if d == 0 { BigRational::zero() } else { BigRational::new(n.into(), d.into()) };
        prop_assert_eq!(Time::new(n, d).to_big(), expected);
        for float in [float, n as f64 / 1024.0] {
            prop_assert_eq!(Time::from_f64(float), BigRational::from_float(float).map(Time::from));
        }
    }

    #[test]
    fn onsets_do_not_depend_on_how_time_is_sliced(
        text in select(vec!["a b c", "a [b <c d>]*2", "{a b c}%4, d?", "[a|b c] ~ d(3,8)"]),
        functions in proptest::collection::vec(0..FUNCTIONS.len(), 0..4),
        slices in 2..24_i64,
    ) {
        let pattern = functions.iter().fold(s(text), |pattern, &index| FUNCTIONS[index](&pattern));
        prop_assert_eq!(onsets(&pattern, slices), onsets(&pattern, 1));
    }

    #[test]
    fn a_query_for_onsets_has_the_same_onsets_in_the_same_order(
        text in select(vec!["a b c", "a [b <c d>]*2", "{a b c}%4, d?", "a/3 [b c]/2", "a"]),
        functions in proptest::collection::vec(0..FUNCTIONS.len(), 0..5),
        backwards in any::<bool>(),
        (start, length) in (-48..48_i64, 0..40_i64),
    ) {
        let pattern = functions.iter().fold(s(text), |pattern, &index| FUNCTIONS[index](&pattern));
        let pattern = if backwards { pattern.rev() } else { pattern };
        let arc = Arc::new(Time::new(start, 24), Time::new(start + length, 24));
        let [full, quick] = [State::default(), State::default().for_onsets()].map(|state| {
            let mut events = Vec::new();
            pattern.query_with(&arc, &state, &mut events).unwrap();
            events.retain(|event| event.has_onset());
            events
        });
        prop_assert_eq!(quick, full);
    }

    #[test]
    fn any_text_plays_or_is_refused_with_a_place(
        pieces in proptest::collection::vec(
            select("c 0 3 99999999999 1.5 e é ~ - [ ] < > { } ( ) , | * / ! @ _ ? . .. % ' ^ i".split(' ').chain([" "; 4]).collect::<Vec<_>>()),
            0..10,
        ),
    ) {
        let text = pieces.concat();
        let played = [
            mini::<Note>(&text).map(|it| it.map(|_| ())),
            mini::<ArcStr>(&text).map(|it| it.map(|_| ())),
        ];
        for outcome in played {
            match outcome {
                Ok(pattern) => {
                    let events = budget::with(10_000, || pattern.query(Arc::new(0, 1))).unwrap_or_default();
                    prop_assert!(events.iter().all(|event| event.part.start < event.part.stop), "{text}");
                }
                Err(error) => prop_assert!(text.get(error.span().unwrap().range()).is_some(), "{text}"),
            }
        }
    }
}
