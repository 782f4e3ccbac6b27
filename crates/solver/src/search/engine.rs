use super::fingerprint;
use crate::methods::Iteration;
use crate::problems::Model;

/// The iterates of one start, in whatever form a kernel keeps them.
pub(crate) trait Engine: Send {
    /// Makes up to `limit` iterations. Stops early, with their number, at an iterate that a
    /// quick test cannot rule out as a solution.
    fn run(&mut self, limit: u64) -> Option<u64>;

    /// Writes the square that the iterate rounds to. False if it rounds to none.
    fn candidate(&self, cells: &mut [i64]) -> bool;

    /// A hash of the discrete projection, or `None` for a method that leaves traps by itself.
    fn fingerprint(&mut self) -> Option<u64>;

    /// The state, in a layout that is the same on every vector path.
    fn save(&self) -> Vec<f64>;

    /// Takes finite numbers, as many as `save` gives. False if they are no state.
    fn load(&mut self, state: &[f64]) -> bool;
}

/// Any method on the literal sets. With Douglas–Rachford this is the `reference` kernel.
pub(crate) struct Literal {
    model: Model,
    method: Box<dyn Iteration>,
    cells: Vec<i64>,
}

impl Literal {
    pub(crate) fn new(model: Model, method: Box<dyn Iteration>, cells: usize) -> Self {
        Self { model, method, cells: vec![0; cells] }
    }
}

impl Engine for Literal {
    fn run(&mut self, limit: u64) -> Option<u64> {
        (1..=limit).find(|_| {
            self.method.step();
            self.model.decode(self.method.shadow(), &mut self.cells)
                && self.model.lines_hold(&self.cells)
        })
    }

    fn candidate(&self, cells: &mut [i64]) -> bool {
        self.model.decode(self.method.shadow(), cells)
    }

    fn fingerprint(&mut self) -> Option<u64> {
        self.model.decode(self.method.last_projection(), &mut self.cells);
        Some(fingerprint(self.cells.iter().copied()))
    }

    fn save(&self) -> Vec<f64> {
        self.method.iterate().to_vec()
    }

    fn load(&mut self, state: &[f64]) -> bool {
        self.method.set_iterate(state);
        true
    }
}
