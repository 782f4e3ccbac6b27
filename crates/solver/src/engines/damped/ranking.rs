/// The set B of the damped method, with its current point: the values of the blank cells.
pub(crate) trait Ranking: Send {
    /// The number of blank cells.
    fn len(&self) -> usize;

    /// How many entries `rerank` needs in `pull` beyond those of the lines.
    fn groups(&self) -> usize;

    /// Each line's sum less its target: whole numbers, so exact.
    fn errors(&self) -> &[f64];

    /// The index in the square and the value of each blank cell.
    fn entries(&self) -> impl Iterator<Item = (usize, i64)>;

    /// Keys, one per blank cell, from which `rank_by` makes this point again.
    fn ranks(&self) -> Vec<f64>;

    fn rank_by(&mut self, keys: &[f64]);

    /// Ranks the cells by value less the pull of their lines. Returns whether a value moved.
    fn rerank(&mut self, pull: &mut [f64]) -> bool;

    /// See [`Engine::work`](crate::engines::Engine::work).
    fn work(&self) -> u64;
}
