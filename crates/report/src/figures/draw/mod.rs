//! Writes a figure as SVG or PNG. Lengths are in pixels of the PNG.

mod canvas;
mod frame;
mod marks;
mod panel;
mod sheet;
mod steps;
