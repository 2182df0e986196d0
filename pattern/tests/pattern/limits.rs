use tidal_pattern::{Arc, ControlPattern, Join, Key, Pattern, Time, budget, cat, run};

use crate::{failure, p, s, values};

const TOO_MUCH: &str = "this takes too much work to play";

fn nested(depth: usize, f: impl Fn(&ControlPattern) -> ControlPattern) -> ControlPattern {
    (0..depth).fold(s("hh*8"), |pattern, _| f(&pattern))
}

fn cost(pattern: &ControlPattern, arc: Arc) -> u64 {
    budget::with(budget::DEFAULT_STEPS, || {
        pattern.query(arc).unwrap();
        budget::DEFAULT_STEPS - budget::remaining().unwrap()
    })
}

#[test]
fn zeros_give_silence() {
    let zeros = [
        "sn/0", "sn*0", "sn(3,0)", "{}", "<>", "{a, }%0", "a@0 b@0", "a!0",
    ]
    .map(s);
    let beat = s("bd");
    let more = [
        beat.linger(0),
        beat.iter(0),
        beat.chop(0),
        beat.striate(-1),
        beat.segment(0),
        beat.trunc(0),
    ];
    for pattern in zeros.iter().chain(&more) {
        assert_eq!(values(pattern, 2), []);
    }
}

#[test]
fn huge_numbers_run_out_of_budget() {
    budget::with(100_000, || assert_eq!(failure(&s("hh*99999999")), TOO_MUCH));
    budget::with(100_000, || {
        assert_eq!(failure(&s("[~ a]*1e300").rev()), TOO_MUCH)
    });
    budget::with(100_000, || {
        assert_eq!(failure(&s("[<~ ~>|~]*1e30")), TOO_MUCH)
    });
    budget::with(100_000, || {
        assert_eq!(failure(&s("bd").chop(1_000_000_000)), TOO_MUCH)
    });
    budget::with(100_000, || {
        assert_eq!(failure(&s("bd").striate(i64::MAX)), TOO_MUCH)
    });
    assert_eq!(values(&s("bd").iter(i64::MAX), 1).len(), 1);
    assert_eq!(
        run(i64::MAX).query(Arc::instant(Time::new(1, 7))).unwrap()[0].value,
        i64::MAX / 7
    );
}

#[test]
fn an_inner_budget_spends_from_the_outer_one() {
    budget::with(100, || {
        assert!(budget::with(1000, || budget::spend(60)).is_ok());
        assert_eq!(budget::remaining(), Some(40));
        assert!(budget::with(1000, || budget::spend(60)).is_err());
    });
    assert_eq!(budget::remaining(), None);
}

#[test]
fn nested_choices_do_not_double_the_cost() {
    let left = Pattern::pure(0.0).control(Key::PAN);
    let kinds: [&dyn Fn(&ControlPattern) -> ControlPattern; 5] = [
        &|pattern| pattern.sometimes_by(0.5, |chosen| chosen.set(&left)),
        &|pattern| pattern.sometimes_by(p("0.2 0.7"), |chosen| chosen.set(&left)),
        &|pattern| pattern.sometimes_by(0.5, |chosen| chosen.rev()),
        &|pattern| pattern.fix(|matching| matching.set(&left), &s("hh")),
        &|pattern| pattern.within(Arc::new(0, Time::new(1, 2)), |early| early.set(&left)),
    ];
    for kind in kinds {
        let [shallow, deep] =
            [12, 24].map(|depth| cost(&nested(depth, kind), Arc::new(0, Time::new(1, 4))));
        assert!(deep < 5 * shallow, "{shallow} steps, then {deep}");
    }
}

#[test]
fn cost_depends_on_neither_the_cycle_nor_the_steps_outside_the_query() {
    let first_step = |steps, cycle: i64| {
        let start = Time::from(cycle);
        cost(
            &s(&format!("a!{steps}")),
            Arc::new(start.clone(), start + Time::new(1, steps)),
        )
    };
    assert_eq!(first_step(4, 0), first_step(4000, 1_000_000_000));
}

#[test]
fn no_depth_overflows_a_small_stack() {
    fn endless(n: i64) -> Pattern<i64> {
        Pattern::pure(n).bind(Join::Inner, endless)
    }
    let work = || {
        let too_deep = "this pattern is more than 512 functions deep";
        assert_eq!(failure(&endless(0)), too_deep);
        assert_eq!(failure(&nested(100_000, |pattern| pattern.rev())), too_deep);
        let (gain, rest) = (p::<f64>("1 1").control(Key::GAIN), Pattern::silence());
        let kinds: [&dyn Fn(&ControlPattern) -> ControlPattern; 4] = [
            &|pattern| pattern.set(&gain),
            &|pattern| gain.set(pattern).chop(1),
            &|pattern| cat([pattern.rev(), rest.clone()]),
            &|pattern| pattern.ply(1),
        ];
        for (kind, depth) in kinds.into_iter().zip([500, 100, 250, 250]) {
            assert!(
                !nested(depth, kind)
                    .query(Arc::new(0, Time::new(1, 8)))
                    .unwrap()
                    .is_empty()
            );
        }
    };
    std::thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(work)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn a_layer_muted_with_silence_costs_nothing() {
    let muted = s("hh*99999999").set(&Pattern::silence());
    assert_eq!(cost(&muted, Arc::new(0, 1)), 1);
}
