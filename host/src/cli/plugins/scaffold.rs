//! `henselbox plugin new`.

use std::fs;
use std::path::Path;

use crate::cli::arguments::Language;
use crate::cli::report;
use crate::error::Error;

/// The files of the kernel and the SDK, by path.
const SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));

const RUST: [(&str, &str); 6] = [
    ("Cargo.toml", include_str!("../../../templates/rust/Cargo.toml.in")),
    ("build", include_str!("../../../templates/rust/build")),
    ("src/lib.rs", include_str!("../../../templates/rust/lib.rs")),
    ("vendor/kernel/Cargo.toml", include_str!("../../../templates/rust/kernel.toml")),
    ("vendor/plugin/Cargo.toml", include_str!("../../../templates/rust/plugin.toml")),
    (".gitignore", "/target\n"),
];
const C: [(&str, &str); 2] =
    [("box.c", include_str!("../../../templates/c/box.c")), ("build", include_str!("../../../templates/c/build"))];

pub fn create(folder: &Path, language: Language) -> Result<(), Error> {
    let is_plain = |name: &&str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
    };
    let name = folder.file_name().and_then(|name| name.to_str()).filter(is_plain);
    let name = name.ok_or_else(|| {
        Error::Input("a plugin's name starts with a letter, and has only letters, digits, - and _".into())
    })?;
    let (templates, main) = if language == Language::Rust { (&RUST[..], "src/lib.rs") } else { (&C[..], "box.c") };
    let filled = templates.iter().map(|(path, text)| {
        (path.to_string(), text.replace("@NAME@", name).replace("@VERSION@", env!("CARGO_PKG_VERSION")))
    });
    let copied = SOURCES.iter().filter_map(|&(path, text)| match (language, path.strip_prefix("plugin/include/")) {
        (Language::Rust, None) => Some((format!("vendor/{path}"), text.to_owned())),
        (Language::C, Some(header)) => Some((header.to_owned(), text.to_owned())),
        _ => None,
    });
    let write = || {
        fs::create_dir_all(folder.parent().unwrap_or(folder))?;
        fs::create_dir(folder)?;
        for (path, text) in filled.chain(copied).map(|(path, text)| (folder.join(path), text)) {
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::write(path, text)?;
        }
        #[cfg(unix)]
        fs::set_permissions(folder.join("build"), std::os::unix::fs::PermissionsExt::from_mode(0o755))?;
        Ok(())
    };
    write().map_err(|error: std::io::Error| Error::Input(format!("cannot create {}: {error}", folder.display())))?;
    let folder = folder.display();
    report::line(format_args!(
        "Write your box in {folder}/{main}, and then run:\n  {folder}/build\n  henselbox factor {folder}/{name}.wasm"
    ));
    Ok(())
}
