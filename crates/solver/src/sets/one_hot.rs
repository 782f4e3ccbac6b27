use super::Projection;

/// The points with a single 1, and zeros otherwise, within each of some disjoint groups.
///
/// The projection puts the 1 at the largest entry; of equal ones, at the first. Where a group may also
/// stay empty, it does so unless that entry is above ½.
pub(crate) struct OneHot {
    groups: Vec<Vec<usize>>,
    may_be_empty: bool,
}

impl OneHot {
    pub(crate) fn new(groups: Vec<Vec<usize>>) -> Self {
        Self { groups, may_be_empty: false }
    }

    /// Where the 1 is, if `entries` round to a single 1 among zeros.
    pub(crate) fn place(entries: &[f64]) -> Option<usize> {
        let mut nonzero = entries.iter().enumerate().filter(|(_, entry)| entry.abs() > 0.5);
        if let (Some((place, 0.5..1.5)), None) = (nonzero.next(), nonzero.next()) {
            Some(place)
        } else {
            None
        }
    }

    pub(crate) fn at_most(groups: Vec<Vec<usize>>) -> Self {
        Self { groups, may_be_empty: true }
    }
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
            point[hottest] = f64::from(!self.may_be_empty || largest > 0.5);
        }
    }

    fn groups(&self, _: usize) -> Vec<Vec<usize>> {
        self.groups.clone()
    }
}
