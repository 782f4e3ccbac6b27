//! Lists of indices in one allocation, since a set may have hundreds of short ones.

use std::ops::Index;

#[derive(Clone, Debug)]
pub(crate) struct Lists {
    indices: Vec<usize>,
    /// List k is `indices[bounds[k]..bounds[k + 1]]`.
    bounds: Vec<usize>,
}

impl Lists {
    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[usize]> {
        self.bounds.windows(2).map(|bounds| &self.indices[bounds[0]..bounds[1]])
    }

    /// The indices of all lists, one list after another.
    pub(crate) fn indices(&self) -> &[usize] {
        &self.indices
    }

    pub(crate) fn to_vecs(&self) -> Vec<Vec<usize>> {
        self.iter().map(Vec::from).collect()
    }
}

impl Index<usize> for Lists {
    type Output = [usize];

    fn index(&self, list: usize) -> &[usize] {
        &self.indices[self.bounds[list]..self.bounds[list + 1]]
    }
}

impl<L: IntoIterator<Item = usize>> FromIterator<L> for Lists {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let mut all = Self { indices: Vec::new(), bounds: vec![0] };
        for list in lists {
            all.indices.extend(list);
            all.bounds.push(all.indices.len());
        }
        all
    }
}
