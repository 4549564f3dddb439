//! The reader, from bytes to facts.

mod bad_input;
mod facts;
mod layout;
mod saved_forms;

const NAMESPACES: &str = r#"xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" xmlns:v="urn:vendor""#;

/// The root's start tag has line 1 to itself.
fn definitions(content: &str) -> String {
    format!("<definitions {NAMESPACES}>\n{content}</definitions>")
}

fn process(content: &str) -> String {
    definitions(&format!(r#"<process id="P">{content}</process>"#))
}
