//! A list of shapes, which plotters paints as SVG or PNG. The font is embedded.

use anyhow::{Result, anyhow};
use plotters::coord::Shift;
use plotters::prelude::*;
pub use plotters::style::colors::{BLACK, WHITE};
use plotters::style::text_anchor::{HPos, Pos, VPos};

const FONT: &str = "sans-serif";

pub type Point = (i32, i32);

#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// Centred, reading upwards.
    Upright,
}

#[derive(Clone)]
enum Shape {
    Line {
        width: u32,
    },
    Polygon,
    /// A polygon through which others can be seen.
    Band,
    Text {
        text: String,
        size: u32,
        anchor: Anchor,
    },
}

#[derive(Clone)]
pub struct Canvas {
    pub width: i32,
    pub height: i32,
    shapes: Vec<(Shape, Vec<Point>, RGBColor)>,
}

impl Canvas {
    pub fn new(width: i32, height: i32) -> Self {
        Self { width, height, shapes: Vec::new() }
    }

    pub fn line(&mut self, points: Vec<Point>, width: u32, colour: RGBColor) {
        self.shapes.push((Shape::Line { width }, points, colour));
    }

    pub fn polygon(&mut self, corners: Vec<Point>, colour: RGBColor) {
        self.shapes.push((Shape::Polygon, corners, colour));
    }

    pub fn band(&mut self, outline: Vec<Point>, colour: RGBColor) {
        self.shapes.push((Shape::Band, outline, colour));
    }

    pub fn text(&mut self, text: &str, at: Point, size: u32, anchor: Anchor, colour: RGBColor) {
        // XML cannot hold these characters, even as escapes.
        let text =
            text.replace(|c: char| c < ' ' || matches!(c, '\u{FFFE}' | '\u{FFFF}'), "\u{FFFD}");
        self.shapes.push((Shape::Text { text, size, anchor }, vec![at], colour));
    }

    /// Grows downwards to hold `other`.
    pub fn paste(&mut self, other: &Self, (left, top): Point) {
        self.height = self.height.max(top + other.height);
        for (shape, points, colour) in &other.shapes {
            let moved = points.iter().map(|(x, y)| (x + left, y + top));
            self.shapes.push((shape.clone(), moved.collect(), *colour));
        }
    }

    /// The same drawing with every length multiplied by `factor`.
    pub fn magnified(&self, factor: u32) -> Self {
        let scale = factor as i32;
        let mut larger = self.clone();
        larger.width *= scale;
        larger.height *= scale;
        for (shape, points, _) in &mut larger.shapes {
            if let Shape::Line { width: size } | Shape::Text { size, .. } = shape {
                *size *= factor;
            }
            for (x, y) in points {
                *x *= scale;
                *y *= scale;
            }
        }
        larger
    }

    /// The SVG, which is shown at half the size of the PNG.
    pub fn svg(&self) -> Result<String> {
        let (width, height) = self.size();
        let mut svg = String::new();
        self.paint(&SVGBackend::with_string(&mut svg, self.size()).into_drawing_area(), false)?;
        let size = |by: u32| format!(r#"width="{}" height="{}""#, width / by, height / by);
        Ok(svg.replacen(&size(1), &size(2), 1))
    }

    pub fn png(&self) -> Result<Vec<u8>> {
        let (width, height) = self.size();
        let mut pixels = vec![0; 3 * width as usize * height as usize];
        let mut file = Vec::new();
        self.paint(
            &BitMapBackend::with_buffer(&mut pixels, self.size()).into_drawing_area(),
            true,
        )?;
        let mut encoder = png::Encoder::new(&mut file, width, height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Fast);
        encoder.write_header()?.write_image_data(&pixels)?;
        Ok(file)
    }

    fn size(&self) -> (u32, u32) {
        (self.width as u32, self.height as u32)
    }

    fn paint<B: DrawingBackend>(&self, area: &DrawingArea<B, Shift>, pixels: bool) -> Result<()> {
        plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular())
            .map_err(|_| anyhow!("the embedded font is damaged"))?;
        let paint_all = || {
            area.fill(&WHITE)?;
            for (shape, points, colour) in &self.shapes {
                match *shape {
                    // In a bitmap, the corners of a thick path get spikes where a step is tiny.
                    Shape::Line { width } if pixels && is_stairs(points) => {
                        for step in points.windows(2) {
                            area.draw(&Rectangle::new(around(step, width), colour.filled()))?;
                        }
                    }
                    Shape::Line { width } => {
                        area.draw(&PathElement::new(points.clone(), colour.stroke_width(width)))?;
                    }
                    Shape::Polygon => area.draw(&Polygon::new(points.clone(), colour))?,
                    Shape::Band => area.draw(&Polygon::new(points.clone(), colour.mix(0.18)))?,
                    Shape::Text { ref text, size, anchor } => {
                        area.draw_text(text, &text_style(size, anchor, colour), points[0])?;
                    }
                }
            }
            area.present()
        };
        paint_all().map_err(|error| anyhow!("cannot draw a figure: {error}"))
    }
}

fn is_stairs(points: &[Point]) -> bool {
    points.windows(2).all(|step| step[0].0 == step[1].0 || step[0].1 == step[1].1)
}

/// The corners of a level or upright stroke.
fn around(step: &[Point], width: u32) -> [Point; 2] {
    let (x0, y0) = step[0];
    let (x1, y1) = step[1];
    let half = width as i32 / 2;
    [(x0.min(x1) - half, y0.min(y1) - half), (x0.max(x1) + half, y0.max(y1) + half)]
}

fn text_style(size: u32, anchor: Anchor, colour: &RGBColor) -> TextStyle<'_> {
    let across = match anchor {
        Anchor::Start => HPos::Left,
        Anchor::Middle | Anchor::Upright => HPos::Center,
        Anchor::End => HPos::Right,
    };
    let turn =
        if anchor == Anchor::Upright { FontTransform::Rotate270 } else { FontTransform::None };
    (FONT, size).into_font().transform(turn).color(colour).pos(Pos::new(across, VPos::Center))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_svg_has_only_characters_that_xml_allows() {
        let mut canvas = Canvas::new(100, 100);
        canvas.text("a\u{FFFE}\u{FFFF}\u{1}<", (0, 0), 10, Anchor::Start, BLACK);
        assert!(canvas.svg().unwrap().contains("a\u{FFFD}\u{FFFD}\u{FFFD}&lt;"));
    }
}
