/// A projection method under way. When to stop is the caller's business.
pub trait Iteration: Send {
    /// Makes one iteration.
    fn step(&mut self);

    /// The point to test for a solution.
    fn shadow(&self) -> &[f64];

    /// The governing iterate, which determines all later ones.
    fn iterate(&self) -> &[f64];

    /// Replaces the governing iterate.
    ///
    /// # Panics
    /// If the length differs from that of [`iterate`](Self::iterate).
    fn set_iterate(&mut self, iterate: &[f64]);

    /// The projection onto the last set that goes with the current iterate. When that set is
    /// discrete, a start is trapped once this stops taking new values.
    fn last_projection(&mut self) -> &[f64];
}
