//! Lists the profiles in `systems/`, so that adding one changes no code.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=systems");
    let mut names = Vec::new();
    for entry in fs::read_dir("systems")? {
        names.extend(entry?.file_name().to_string_lossy().strip_suffix(".toml").map(String::from));
    }
    names.sort();
    let entry = |name: &String| {
        format!(r#"({name:?}, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/systems/{name}.toml")))"#)
    };
    let list = format!("&[{}]", names.iter().map(entry).collect::<Vec<_>>().join(", "));
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("systems.rs"), list)
}
