use super::Projection;

/// The points with a single 1, and zeros otherwise, within each of some disjoint groups.
///
/// The projection puts the 1 at the largest entry; of equal ones, at the first.
pub(crate) struct OneHot {
    pub(crate) groups: Vec<Vec<usize>>,
}

impl Projection for OneHot {
    fn project(&mut self, point: &mut [f64]) {
        for group in &self.groups {
            let (mut hottest, mut largest) = (group[0], f64::NEG_INFINITY);
            for &i in group {
                let entry = std::mem::take(&mut point[i]);
                // A select, since a branch here is mispredicted in most groups.
                hottest = std::hint::select_unpredictable(entry > largest, i, hottest);
                largest = largest.max(entry);
            }
            point[hottest] = 1.0;
        }
    }

    fn groups(&self, _: usize) -> Vec<Vec<usize>> {
        self.groups.clone()
    }
}
