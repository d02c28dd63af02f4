//! Users' text in XML.

/// With spaces for control characters, most of which XML cannot hold even as references.
pub fn legal(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ")
}

/// Text for an XML element or attribute.
pub fn escape(text: &str) -> String {
    legal(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
