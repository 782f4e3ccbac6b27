use super::engine::Engine;
use super::fingerprint::fingerprint;
use crate::methods::Iteration;
use crate::problems::BuiltProblem;

/// Any method on the sets of any problem. With Douglas–Rachford this is the `reference` kernel.
pub(crate) struct General {
    problem: BuiltProblem,
    method: Box<dyn Iteration>,
    cells: Vec<i64>,
}

impl General {
    pub(crate) fn new(problem: BuiltProblem, method: Box<dyn Iteration>) -> Self {
        Self { cells: vec![0; problem.cells()], problem, method }
    }
}

impl Engine for General {
    fn run(&mut self, limit: u64) -> Option<u64> {
        (1..=limit).find(|_| {
            self.method.step();
            let point = self.problem.hooks().tested(&*self.method);
            self.problem.hooks().may_be_solved_by(point)
                && self.problem.fill(&mut self.cells, |cells| self.problem.decode(point, cells))
                && self.problem.is_solved_by(&self.cells)
        })
    }

    fn candidate(&self, cells: &mut [i64]) -> bool {
        self.problem.decode(self.problem.hooks().tested(&*self.method), cells)
    }

    fn shadow(&self) -> Vec<f64> {
        self.problem.hooks().tested(&*self.method).to_vec()
    }

    fn fingerprint(&mut self) -> Option<u64> {
        let projection = self.method.last_projection();
        let decode = |cells: &mut [i64]| self.problem.decode(projection, cells);
        if self.problem.fill(&mut self.cells, decode) {
            Some(fingerprint(self.cells.iter().copied()))
        } else {
            Some(fingerprint(projection.iter().map(|entry| entry.round() as i64)))
        }
    }

    fn save(&self) -> Vec<f64> {
        self.method.iterate().to_vec()
    }

    fn load(&mut self, state: &[f64]) -> bool {
        self.method.set_iterate(state);
        true
    }
}
