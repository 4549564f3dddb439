//! Each module of the crate uses only those before it.

use std::path::Path;

const LAYERS: &str = "sorting graphs error budget property options diagram platform read edit report rewrite conditions \
                      model variables reduce net search trace analysis execution project rules check fixes api";

fn source_at(path: &Path) -> String {
    match path.read_dir() {
        Ok(entries) => entries.map(|entry| source_at(&entry.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(path).unwrap(),
    }
}

#[test]
fn imports_point_one_way() {
    let rank = |name: &str| {
        let position = LAYERS.split_whitespace().position(|layer| layer == name);
        position.unwrap_or_else(|| panic!("\"{name}\" has no place among the layers"))
    };
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("src").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        for rest in source_at(&path).split("crate::").skip(1).filter(|_| module != "lib") {
            let used = rest.split(|c: char| !c.is_ascii_lowercase() && c != '_').next().unwrap();
            assert!(rank(used) <= rank(module), "{module} uses {used}, which comes after it");
        }
    }
}
