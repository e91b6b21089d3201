//! Writes a file whole or not at all: a WCNF file that is cut off between two lines reads as another problem.

use std::fs::{self, File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::Path;

type Fill<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

/// Compresses the text if the path ends in `.gz`, `.xz` or `.bz2`.
pub fn replace(path: &Path, fill: Fill) -> io::Result<()> {
    let write = |file| compress(file, path, fill);
    let existing = fs::symlink_metadata(path).ok();
    // Devices, pipes and links are written through, not replaced.
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return write(File::create(path)?);
    }
    if existing.is_some() {
        OpenOptions::new().write(true).open(path)?;
    }
    let partial = path.with_file_name(format!(".corelax-{:016x}", RandomState::new().hash_one(path)));
    let file = File::create_new(&partial)?;
    let permitted = existing.map_or(Ok(()), |metadata| file.set_permissions(metadata.permissions()));
    let outcome = permitted.and_then(|()| write(file)).and_then(|()| fs::rename(&partial, path));
    outcome.inspect_err(|_| _ = fs::remove_file(&partial))
}

/// Compresses the text as the name's extension asks.
pub fn compress(mut file: impl Write, name: &Path, fill: Fill) -> io::Result<()> {
    match name.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase().as_str() {
        "gz" => filled(flate2::write::GzEncoder::new(file, Default::default()), fill)?.finish().map(drop),
        "bz2" => filled(bzip2::write::BzEncoder::new(file, Default::default()), fill)?.finish().map(drop),
        "xz" => {
            filled(lzma_rust2::XzWriter::new(file, lzma_rust2::XzOptions::with_preset(3))?, fill)?.finish().map(drop)
        }
        _ => fill(&mut file),
    }
}

fn filled<W: Write>(mut writer: W, fill: Fill) -> io::Result<W> {
    fill(&mut writer).map(|()| writer)
}
