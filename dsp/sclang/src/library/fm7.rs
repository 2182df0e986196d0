//! `FM7`, whose two matrices the server takes as one list, and its wirings of six operators.

use tidal_graph::Pace;
use tidal_pattern::Result;

use crate::call::Call;
use crate::machine::Machine;
use crate::value::Value;

const OPERATORS: usize = 6;
/// Each has a frequency, a phase and a level.
const CONTROLS: usize = 3 * OPERATORS;

/// The DX7's algorithms as `FM7.arAlgo` has them: which operator is modulated by which, the same for the
/// feedback, and the operators that are heard.
const ALGORITHMS: [(&str, &str, &str); 32] = [
    ("01 23 34 45", "55", "02"),
    ("01 23 34 45", "11", "02"),
    ("01 12 34 45", "55", "03"),
    ("01 12 34 45", "53", "03"),
    ("01 23", "55", "024"),
    ("01 23", "54", "024"),
    ("01 23 24 45", "55", "02"),
    ("01 23 24 45", "33", "02"),
    ("01 23 24 45", "11", "02"),
    ("01 12 34 35", "22", "03"),
    ("01 12 34 35", "55", "03"),
    ("01 12 23 24 25", "22", "02"),
    ("01 12 23 24 25", "55", "02"),
    ("01 23 34 35", "55", "02"),
    ("01 23 34 35", "11", "02"),
    ("01 02 04 23 45", "55", "0"),
    ("01 02 04 23 45", "11", "0"),
    ("01 02 03 34 45", "22", "0"),
    ("01 12 35 45", "55", "034"),
    ("02 12 34 35", "22", "013"),
    ("02 12 35 45", "22", "0134"),
    ("01 25 35 45", "55", "0234"),
    ("12 35 45", "55", "0134"),
    ("25 35 45", "55", "01234"),
    ("35 45", "55", "01234"),
    ("12 34 35", "55", "013"),
    ("12 34 35", "22", "013"),
    ("01 23 34", "44", "025"),
    ("23 45", "55", "0124"),
    ("23 34", "44", "0125"),
    ("45", "55", "01234"),
    ("", "55", "012345"),
];

impl<'a> Machine<'a> {
    pub(super) fn fm7(&mut self, method: &str, call: &Call<'a>) -> Result<Value<'a>> {
        if method != "arAlgo" {
            let [controls, modulations] = call.bind("ctlMatrix modMatrix");
            let modulations = self.flat(modulations, 1)?;
            return self.operators(controls, modulations);
        }
        let [number, controls, amount] = call.bind("algo=0 ctlMatrix feedback=0.0");
        let algorithm = ALGORITHMS.get(call.size(number)?);
        let (links, feedback, heard) =
            algorithm.ok_or_else(|| call.refuse("an algorithm from 0 to 31", number))?;
        let operator = |digit: u8| usize::from(digit - b'0');
        let mut modulations = vec![Value::Int(0); OPERATORS * OPERATORS];
        let links = links.split_whitespace().map(|link| (link, Value::Int(1)));
        for (link, amount) in links.chain([(*feedback, amount)]) {
            modulations[link
                .bytes()
                .fold(0, |place, digit| place * OPERATORS + operator(digit))] = amount;
        }
        let outputs = self.operators(controls, modulations)?;
        self.array(
            heard
                .bytes()
                .map(|digit| outputs.wrapped_at(operator(digit))),
        )
    }

    /// What the matrices leave out is 0.
    fn operators(&mut self, controls: Value<'a>, modulations: Vec<Value<'a>>) -> Result<Value<'a>> {
        let mut list = self.flat(controls, 1)?;
        list.resize(CONTROLS, Value::Int(0));
        list.extend(modulations);
        list.resize(CONTROLS + OPERATORS * OPERATORS, Value::Int(0));
        let list = self.array(list)?;
        self.unit_named("FM7", Pace::Audio, &[list])
    }
}
