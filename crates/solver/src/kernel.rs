use crate::named::named_enum;

named_enum! {
    /// The code that runs `dr`, or binary `reduced`, on the paper's problem. The three vector paths
    /// give identical results. Other methods and puzzles have one implementation each.
    Kernel, a "kernel" {
        /// The widest vector path that this CPU has.
        #[default]
        Auto = "auto",
        /// AVX-512, as on Ice Lake, Zen 4 and later.
        Avx512 = "avx512",
        /// AVX2 with FMA.
        Avx2 = "avx2",
        /// The vectors that every CPU of the target has, such as SSE2 or NEON.
        Portable = "portable",
        /// The literal product space.
        Reference = "reference",
    }
}
