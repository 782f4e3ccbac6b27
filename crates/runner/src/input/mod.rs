//! Files as people write and save them.

pub mod text;
