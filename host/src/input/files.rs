//! Reading files, folders and gzipped bytes, within the limit on text.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use crate::error::Error;
use crate::job::lines::Files;
use crate::job::names::natural_order;

/// Nothing is read or unpacked beyond this, so that an endless stream is refused.
pub(crate) const MAX_TEXT_BYTES: u64 = 4 << 30;

/// The bytes of a file, or for `-` of standard input.
pub(crate) fn read(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let failure = |error: std::io::Error| {
        let is_formula =
            error.kind() == std::io::ErrorKind::NotFound && path.to_string_lossy().contains(['^', '*', '+', '[']);
        let hint = if is_formula { "; for an expression, use -e" } else { "" };
        Error::Input(format!("cannot read {}: {error}{hint}", path.display()))
    };
    let stream: Box<dyn Read> =
        if path == "-" { Box::new(std::io::stdin()) } else { Box::new(std::fs::File::open(path).map_err(failure)?) };
    let too_large = || Error::Input(format!("{} is larger than the limit of {} MiB", path.display(), limit >> 20));
    within(stream, limit).map_err(failure)?.ok_or_else(too_large)
}

fn within(stream: impl Read, limit: u64) -> std::io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    let len = stream.take(limit + 1).read_to_end(&mut bytes)?;
    Ok((len as u64 <= limit).then_some(bytes))
}

/// What gzipped bytes unpack to. Any others stay as they are.
pub(super) fn unpacked(bytes: &[u8], limit: u64) -> Result<Cow<'_, [u8]>, Error> {
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes.into());
    }
    let damaged = |error| Error::Input(format!("the input is gzipped, but damaged or cut short: {error}"));
    let too_large = || Error::Input(format!("the input unpacks to more than the limit of {} MiB", limit >> 20));
    within(MultiGzDecoder::new(bytes), limit).map_err(damaged)?.map(Cow::Owned).ok_or_else(too_large)
}

/// What a file's name ends in, before any `.gz`.
pub(super) fn extension(file: &Path) -> &str {
    let name = file.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    name.strip_suffix(".gz").unwrap_or(name).rsplit_once('.').map_or("", |(_, extension)| extension)
}

/// All of Kira's files in a folder, as one text. A blank line follows each.
pub(super) fn read_folder(folder: &Path) -> Result<(Vec<u8>, Files), Error> {
    let unreadable = |error| Error::Input(format!("cannot read {}: {error}", folder.display()));
    let entries = std::fs::read_dir(folder).map_err(unreadable)?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>().map_err(unreadable)?;
    paths.retain(|path| extension(path) == "kira");
    paths.sort_by(|a, b| natural_order(&a.to_string_lossy(), &b.to_string_lossy()));
    if paths.is_empty() {
        return Err(Error::Input("the folder has no .kira or .kira.gz file".into()));
    }
    let mut text = Vec::new();
    let mut files = Files::default();
    let mut line = 1;
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let bytes = read(&path, MAX_TEXT_BYTES)?;
        let bytes = unpacked(&bytes, MAX_TEXT_BYTES).map_err(|error| Error::Input(format!("{name}: {error}")))?;
        if (text.len() + bytes.len()) as u64 > MAX_TEXT_BYTES {
            return Err(Error::Input(format!("the folder holds more than the limit of {} MiB", MAX_TEXT_BYTES >> 20)));
        }
        files.0.push((line, name));
        line += memchr::memchr_iter(b'\n', &bytes).count() + 2;
        text.extend_from_slice(&bytes);
        text.extend_from_slice(b"\n\n");
    }
    Ok((text, files))
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn the_limit_holds_for_what_is_unpacked() {
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packer.write_all(&vec![b' '; 3 << 20]).unwrap();
        let packed = packer.finish().unwrap();
        assert_eq!(unpacked(&packed, 3 << 20).unwrap().len(), 3 << 20);
        assert!(unpacked(&packed, 2 << 20).unwrap_err().to_string().contains("more than the limit of 2 MiB"));
        assert!(unpacked(&packed[..packed.len() - 5], 3 << 20).unwrap_err().to_string().contains("cut short"));
    }
}
