//! The one writer of SVG, for diagrams and for plots.

/// An SVG file that is being drawn, in black on white.
pub struct Canvas(String);

/// Text with each special character replaced, and blanks for control characters.
pub(super) fn escaped(text: &str, replacements: &[(char, &str)]) -> String {
    let escape = |c: char| match replacements.iter().find(|(special, _)| *special == c) {
        Some((_, replacement)) => replacement.to_string(),
        None if c.is_control() => " ".into(),
        None => c.into(),
    };
    text.chars().map(escape).collect()
}

/// Text that stays text in XML.
pub(super) fn xml(text: &str) -> String {
    escaped(text, &[('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")])
}

impl Canvas {
    /// An empty page, with a font and its size.
    pub fn new([width, height]: [f64; 2], (font, size): (&str, u32)) -> Canvas {
        let mut canvas = Canvas(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"{}\" font-size=\"{size}\">\n",
            xml(font)
        ));
        canvas.rectangle([0.0, 0.0], [width, height], "white");
        canvas
    }

    /// Adds an element, whose text the caller has escaped.
    pub(super) fn element(&mut self, element: impl std::fmt::Display) {
        self.0 += &format!("{element}\n");
    }

    /// A filled rectangle, by its top left corner.
    pub fn rectangle(&mut self, [x, y]: [f64; 2], [width, height]: [f64; 2], fill: &str) {
        let fill = xml(fill);
        self.element(format_args!(
            r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}" fill="{fill}"/>"#
        ));
    }

    /// A straight line of some colour and width.
    pub fn line(&mut self, [x, y]: [f64; 2], [to_x, to_y]: [f64; 2], (colour, width): (&str, f64)) {
        let colour = xml(colour);
        self.element(format_args!(
            r#"<path d="M{x:.1},{y:.1} L{to_x:.1},{to_y:.1}" stroke="{colour}" stroke-width="{width}"/>"#
        ));
    }

    /// Text whose `anchor`, which is `start`, `middle` or `end`, lies at a point of its baseline.
    pub fn text(&mut self, at: [f64; 2], anchor: &str, text: &str) {
        self.markup(at, anchor, &xml(text));
    }

    pub(super) fn markup(&mut self, [x, y]: [f64; 2], anchor: &str, markup: &str) {
        let anchor = xml(anchor);
        self.element(format_args!(
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{markup}</text>"#
        ));
    }

    /// Centred text that runs upwards.
    pub fn upright_text(&mut self, [x, y]: [f64; 2], text: &str) {
        self.element(r#"<g transform="rotate(-90)">"#);
        self.text([-y, x], "middle", text);
        self.element("</g>");
    }

    /// The file.
    pub fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}
