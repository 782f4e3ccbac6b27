/// The iterates of one start, in whatever form a kernel keeps them.
pub(crate) trait Engine: Send {
    /// Makes up to `limit` iterations. Stops early, with their number, at an iterate that a
    /// quick test cannot rule out as a solution.
    fn run(&mut self, limit: u64) -> Option<u64>;

    /// Writes the square that the iterate rounds to. Returns false if it rounds to none.
    fn candidate(&self, cells: &mut [i64]) -> bool;

    /// The point that is tested, in the layout of the sets.
    fn shadow(&self) -> Vec<f64>;

    /// A hash of the discrete projection, or `None` for a method that leaves traps by itself.
    fn fingerprint(&mut self) -> Option<u64>;

    /// About the nanoseconds that it has spent, counted from its operations and so the same on
    /// every machine. Only the engines that race against other methods count them.
    fn work(&self) -> u64 {
        0
    }

    /// The state, in a layout that is the same on every vector path.
    fn save(&self) -> Vec<f64>;

    /// Takes finite numbers, as many as `save` gives. Returns false if they are not a valid state.
    fn load(&mut self, state: &[f64]) -> bool;
}
