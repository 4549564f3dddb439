use soundness_engine::internals::{
    MAX_ATTRIBUTES, MAX_BYTES, MAX_DEPTH, MAX_ELEMENTS, decode, read_tree, read_xml,
};
use soundness_engine::{Code, Error};

use crate::{definitions, process};

fn refusal(file: impl AsRef<[u8]>) -> Error {
    decode(file.as_ref()).and_then(|decoded| read_xml(&decoded.text).map(drop)).unwrap_err()
}

#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, code: Code, words: &str, (line, column): (u32, u32)) {
    let error = refusal(file);
    assert!(error.message.contains(words), "{error:?}");
    assert_eq!((error.code, error.line, error.column), (code, Some(line), Some(column)), "{error:?}");
}

#[test]
fn other_kinds_of_file_are_named() {
    assert_refused("", Code::InvalidXml, "empty", (1, 1));
    assert_refused(" \n", Code::InvalidXml, "empty", (2, 1));
    assert_refused("<?xml version='1.0'?>", Code::InvalidXml, "no element", (1, 22));
    assert_refused("{ \"a\": 1 }", Code::InvalidXml, "not XML", (1, 1));
    assert_refused(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", Code::InvalidXml, "binary", (1, 1));
    assert_refused("<!doctype html>\n<html lang=en><br>", Code::NotBpmn, "HTML", (2, 1));
    assert_refused("<svg/>", Code::NotBpmn, "<svg>", (1, 1));
    assert_refused("<definitions/>", Code::NotBpmn, "lacks xmlns=", (1, 1));
    assert_refused("<b:definitions xmlns:b='urn:x'/>", Code::NotBpmn, "\"urn:x\"", (1, 1));
    assert_refused(
        "<definitions xmlns='https://www.omg.org/spec/DMN/20191111/MODEL/'/>",
        Code::NotBpmn,
        "DMN",
        (1, 1),
    );
}

#[test]
fn malformed_xml_is_refused_even_where_nothing_is_read() {
    for (content, words, column) in [
        ("<a></b>", "Found </b> where <a>", 4),
        ("<a b=c/>", "\"b\" of <a> is malformed", 1),
        ("<a b/>", "\"b\" of <a> is malformed", 1),
        ("<a b='1'c='2'/>", "\"c\" of <a> is malformed", 1),
        ("<a b='&lt;<'/>", "\"b\" of <a> is malformed", 1),
        ("<a <b/>", "not an attribute", 1),
        ("<a b='1' b='1'/>", "\"b\" twice", 1),
        ("<a b='R & D'/>", "&amp;", 1),
        ("R & D", "&amp;", 3),
        ("1 < 2 > 0", "&lt;", 3),
        ("<a b='&#xD800;'/>", "character reference", 1),
        ("<a b='\0'/>", "NUL", 7),
        ("é&nbsp;", "&nbsp;", 2),
        ("<?xml version='1.0'?>", "declaration", 1),
    ] {
        assert_refused(definitions(&format!("<v:x>\n{content}</v:x>")), Code::InvalidXml, words, (3, column));
    }
    assert_refused(process("\n<b:task/>"), Code::InvalidXml, "prefix of <b:task>", (3, 1));
    assert_refused(definitions("") + "\nmore", Code::InvalidXml, "Text follows", (3, 1));
    assert_refused(
        definitions("") + "\n" + &definitions(""),
        Code::InvalidXml,
        "<definitions> follows",
        (3, 1),
    );
}

#[test]
fn a_file_cut_off_anywhere_is_refused() {
    let xml = process(
        "<task id=\"A\" name='a &amp; b'><!-- c --><documentation><![CDATA[d]]></documentation></task>",
    );
    for end in 0..xml.len() {
        let error = refusal(&xml[..end]);
        assert!(error.code == Code::InvalidXml && error.line.is_some(), "{end}: {error:?}");
    }
    assert_refused(&xml[..xml.find("</task>").unwrap()], Code::InvalidXml, "cut off: <task>", (2, 101));
}

#[test]
fn declared_entities_are_never_expanded() {
    let doctype = r#"<!DOCTYPE definitions [<!ENTITY a "text"><!ENTITY b SYSTEM "other.xml">]>"#;
    for content in ["\n<task name='&a;'/>", "<documentation>\n&b;</documentation>"] {
        assert_refused(doctype.to_owned() + &process(content), Code::InvalidXml, "never expanded", (3, 1));
    }
}

#[test]
fn bytes_that_do_not_fit_the_encoding_are_placed() {
    assert_refused(b"<a>\n\xc3\xa9\xfc</a>", Code::InvalidEncoding, "not valid UTF-8", (2, 2));
    assert_refused(b"\xff\xfe<\0a\0>", Code::InvalidEncoding, "not valid UTF-16LE", (1, 3));
    assert_refused(b"\xff\xfe\0\0<\0\0\0", Code::InvalidEncoding, "UTF-32", (1, 1));
    assert_refused("<?xml version='1.0' encoding='EBCDIC'?>", Code::InvalidEncoding, "\"EBCDIC\"", (1, 1));
}

#[test]
fn an_ambiguous_id_is_refused_where_it_is_repeated() {
    for xml in [
        process("<task id='X'/>\n<endEvent id='X'/>"),
        process("<task id='X'/>\n<sequenceFlow id='X'/>"),
        process("<sequenceFlow id='X' sourceRef='A'/>\n<sequenceFlow id='X' sourceRef='B'/>"),
        definitions("<process id='X'/><collaboration>\n<participant id='X'/></collaboration>"),
        definitions("<signal id='X' name='a'/>\n<signal id='X' name='b'/>"),
    ] {
        assert_refused(xml, Code::DuplicateId, "\"X\"", (3, 1));
    }
}

#[test]
fn messages_are_short_and_free_of_control_characters() {
    let task = format!("<task id='&#27;[2J{}'/>", "x".repeat(10_000));
    let message = refusal(process(&task.repeat(2))).message;
    assert!(message.len() < 500 && message.contains(" [2J"), "{message}");
}

#[test]
fn limits_are_exact() {
    let nested = |depth: usize| definitions(&("<v:x>".repeat(depth - 1) + &"</v:x>".repeat(depth - 1)));
    let many = |count: usize| definitions(&"<v:x/>".repeat(count - 1));
    let many_skipped = |count: usize| definitions(&format!("<v:x>{}</v:x>", "<v:x/>".repeat(count - 2)));
    let wide = |count: usize| {
        process(&format!("<task{}/>", (0..count).map(|n| format!(" a{n}=''")).collect::<String>()))
    };
    let limits: [(&dyn Fn(usize) -> String, usize); 4] =
        [(&nested, MAX_DEPTH), (&many, MAX_ELEMENTS), (&many_skipped, MAX_ELEMENTS), (&wide, MAX_ATTRIBUTES)];
    for (file, limit) in limits {
        read_xml(&file(limit)).unwrap();
        let error = refusal(file(limit + 1));
        assert!(error.code == Code::LimitExceeded && error.message.contains(&limit.to_string()), "{error:?}");
    }
    assert_eq!(refusal(vec![0; MAX_BYTES + 1]).code, Code::LimitExceeded);
    assert_eq!(refusal(wide(20).replace("a19", "a7")).message, "<task> has the attribute \"a7\" twice");
}

#[test]
fn a_garbled_tree_is_refused() {
    for tree in ["\0", "bpmn:Definitions\0", "bpmn:Definitions\0\0\0", "bpmn:Definitions\0\0\0@key\0"] {
        assert_eq!(read_tree(tree).unwrap_err().code, Code::InvalidInput, "{tree:?}");
    }
}
