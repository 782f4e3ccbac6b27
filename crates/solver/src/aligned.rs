use std::ops::{Deref, DerefMut};

const CACHE_LINE: usize = 64;

/// Doubles that begin on a cache line, so that no vector load straddles two.
pub(crate) struct Aligned {
    buffer: Vec<f64>,
    skip: usize,
}

impl Aligned {
    pub(crate) fn filled(value: f64, length: usize) -> Self {
        let slack = CACHE_LINE / size_of::<f64>();
        let mut buffer = vec![value; length + slack];
        let skip = buffer.as_ptr().align_offset(CACHE_LINE).min(slack);
        buffer.truncate(skip + length);
        Self { buffer, skip }
    }

    pub(crate) fn of(values: &[f64]) -> Self {
        let mut aligned = Self::filled(0.0, values.len());
        aligned.copy_from_slice(values);
        aligned
    }
}

impl Deref for Aligned {
    type Target = [f64];

    #[inline(always)]
    fn deref(&self) -> &[f64] {
        &self.buffer[self.skip..]
    }
}

impl DerefMut for Aligned {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.buffer[self.skip..]
    }
}

impl Clone for Aligned {
    fn clone(&self) -> Self {
        Self::of(self)
    }
}
