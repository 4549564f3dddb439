//! However a tool saves a diagram, it is the same diagram.

use soundness_engine::internals::{decode, read_xml};

use crate::{definitions, process};

const CONTENT: &str = "<task id=\"Prüfen\" name=\"Größe\nprüfen\"/>\n<task id=\"B\"/>\n\
    <sequenceFlow id=\"f\" sourceRef=\"Prüfen\" targetRef=\"B\"/>";

fn assert_same_diagram(xml: &str) {
    assert_eq!(read_xml(xml).unwrap(), read_xml(&process(CONTENT)).unwrap(), "{xml}");
}

fn declared(encoding: &str) -> String {
    format!("<?xml version='1.0' encoding='{encoding}'?>\n{}", process(CONTENT))
}

#[test]
fn encodings_are_read_and_written_back_byte_for_byte() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<_>>();
    let latin1 = |text: &str| text.chars().map(|c| u8::try_from(c).unwrap()).collect::<Vec<_>>();
    let marked = |encoding| format!("\u{feff}{}", declared(encoding));
    let files = [
        process(CONTENT).into_bytes(),
        marked("UTF-8").into_bytes(),
        marked("ISO-8859-1").into_bytes(),
        declared("UTF-16").into_bytes(),
        utf16(&marked("UTF-16"), u16::to_le_bytes),
        utf16(&marked("UTF-8"), u16::to_be_bytes),
        utf16(&declared("UTF-16LE"), u16::to_le_bytes),
        utf16(&declared("UTF-16BE"), u16::to_be_bytes),
        latin1(&declared("ISO-8859-1")),
        latin1(&format!("\r\n\r\n{}", declared("windows-1252"))),
    ];
    for bytes in files {
        let decoded = decode(&bytes).unwrap();
        assert_same_diagram(&decoded.text);
        assert_eq!(decoded.form.encode(&decoded.text), bytes);
    }
}

#[test]
fn every_byte_of_a_one_byte_encoding_survives() {
    let mut bytes = b"<?xml version='1.0' encoding='ISO-8859-1'?>".to_vec();
    bytes.extend(0x80..=0xff);
    let decoded = decode(&bytes).unwrap();
    assert!(decoded.text.contains('€'));
    assert_eq!(decoded.form.encode(&decoded.text), bytes);
}

#[test]
fn what_surrounds_the_root_does_not_matter() {
    let xml = process(CONTENT);
    assert_same_diagram(&declared("Shift_JIS"));
    assert_same_diagram(&format!("\u{feff}\n\n  {}", declared("UTF-8")));
    assert_same_diagram(&format!("<!-- a --><?style x?>{xml}<!-- b -->\n\n"));
    assert_same_diagram(&format!("<!DOCTYPE definitions [<!ENTITY unused \"<a>\">]>{xml}"));
}

#[test]
fn spelling_does_not_matter() {
    let xml = process(CONTENT);
    assert_same_diagram(&xml.replace('\n', "\r\n"));
    assert_same_diagram(&xml.replace('"', "'").replace("id=", "\tid = "));
    assert_same_diagram(&xml.replacen('ü', "&#252;", 1).replace('ö', "&#xF6;"));
    assert_same_diagram(&xml.replace("Ref=\"", "Ref=\" tns:"));
    assert_same_diagram(&xml.replace("/>\n", "><!-- <task id=\"C\"/> --><![CDATA[<task/>]]></task >"));
    assert_same_diagram(&xml.replace('<', "<é:").replace("<é:/", "</é:").replace("xmlns=", "xmlns:é="));
}

#[test]
fn vendor_elements_and_attributes_named_like_ours_are_skipped() {
    for vendor in [
        r#"<v:task id="B"><task id="C"/></v:task>"#,
        r#"<task xmlns="urn:other" id="C"/>"#,
        r#"<task xmlns="" id="C"/>"#,
        r#"<extensionElements><task id="C"/><undeclared:x/></extensionElements>"#,
    ] {
        assert_same_diagram(&process(&format!("{vendor}{CONTENT}")));
    }
    assert_same_diagram(&process(&CONTENT.replace("<task ", r#"<task v:id="x" v:name="y" "#)));
    assert_same_diagram(&definitions(&format!(r#"<v:process id="Q"/><process id="P">{CONTENT}</process>"#)));
}
