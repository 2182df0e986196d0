//! Joins a product to the one step that reads it. Going from step to step costs more than the arithmetic.

use crate::graph::{Graph, Operand, Work};
use crate::math::Operator;

impl Graph {
    /// Each buffer must still be written by one step alone. The results keep every bit.
    pub(super) fn fuse_products(&mut self) {
        let (mut reads, mut writer) = (vec![0; self.buffers], vec![0; self.buffers]);
        for (place, step) in self.steps.iter().enumerate() {
            step.outputs
                .iter()
                .for_each(|&buffer| writer[buffer] = place);
        }
        for operand in self
            .steps
            .iter()
            .flat_map(|step| &step.inputs)
            .chain(&self.outputs)
        {
            if let Operand::Buffer(buffer) = operand {
                reads[*buffer] += 1;
            }
        }
        let mut is_fused = vec![false; self.steps.len()];
        for place in 0..self.steps.len() {
            let Work::Operator(operator @ (Operator::Add | Operator::Multiply)) =
                self.steps[place].work
            else {
                continue;
            };
            let product = |side: usize| match self.steps[place].inputs[side] {
                Operand::Buffer(buffer) if reads[buffer] == 1 => (self.steps[writer[buffer]].work
                    == Work::Operator(Operator::Multiply))
                .then_some((side, writer[buffer])),
                _ => None,
            };
            // The later one, so that its factors are not kept for long.
            if let Some((side, from)) = [0, 1]
                .into_iter()
                .filter_map(product)
                .max_by_key(|&(_, from)| from)
            {
                let mut inputs = std::mem::take(&mut self.steps[from].inputs);
                inputs.push(self.steps[place].inputs[1 - side]);
                (self.steps[place].work, self.steps[place].inputs) =
                    (Work::OnProduct(operator), inputs);
                is_fused[from] = true;
            }
        }
        let mut is_fused = is_fused.into_iter();
        self.steps.retain(|_| is_fused.next() == Some(false));
    }
}
