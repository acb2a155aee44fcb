//! Embeds the sources of the kernel and the SDK, which `henselbox plugin new` copies into a project
//! so that it builds wherever henselbox came from.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let mut list = String::from("&[\n");
    let (kernel, plugin) = (Path::new(henselbox_kernel::SOURCE_DIR), Path::new(henselbox_plugin::SOURCE_DIR));
    add(&mut list, "kernel/src", &kernel.join("src"))?;
    for part in ["src", "include", "cross-cargo"] {
        add(&mut list, &format!("plugin/{part}"), &plugin.join(part))?;
    }
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("sources.rs"), list + "]")
}

fn add(list: &mut String, name: &str, path: &Path) -> io::Result<()> {
    println!("cargo::rerun-if-changed={}", path.display());
    if path.is_file() {
        return writeln!(list, "({name:?}, include_str!({path:?})),").map_err(io::Error::other);
    }
    let mut children = fs::read_dir(path)?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<Vec<_>>>()?;
    children.sort();
    children.iter().try_for_each(|child| add(list, &format!("{name}/{}", child.display()), &path.join(child)))
}
