//! Users' text in XML.

/// Text for an XML element or attribute. XML cannot hold most control characters, even as references.
pub fn escape(text: &str) -> String {
    let legal = text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ");
    legal.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
