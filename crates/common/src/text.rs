//! Bytes to text, whatever the editor or spreadsheet that saved them.

use anyhow::{Context, Result, bail, ensure};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::Read;
use std::path::Path;

/// The name of a file in messages.
pub fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// Reads a file, or standard input for `-`. Lines end in `\n` in the result.
pub fn read(path: &Path, limit_megabytes: u64) -> Result<String> {
    let bytes = read_bytes(path, limit_megabytes * 1_000_000);
    bytes.and_then(decode).with_context(|| format!("cannot read {}", name(path)))
}

/// Reads a file of at most `limit` bytes, or standard input for `-`.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let too_large = || format!("it is larger than the limit of {} MB", limit / 1_000_000);
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        let file = std::fs::File::open(path)?;
        ensure!(file.metadata()?.len() <= limit, too_large());
        Box::new(file)
    };
    let mut bytes = Vec::new();
    source.take(limit + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() as u64 <= limit, too_large());
    Ok(bytes)
}

fn decode(bytes: Vec<u8>) -> Result<String> {
    match bytes[..] {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            bail!("it is a workbook or an archive; save it as CSV or plain text")
        }
        [0x1F, 0x8B, ..] => bail!("it is compressed; unpack it first"),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => bail!("it is UTF-32; save it as UTF-8"),
        _ => {}
    }
    let text = match Encoding::for_bom(&bytes).map(|found| found.0).or_else(|| bare_utf16(&bytes)) {
        Some(encoding) => encoding.decode(&bytes).0.into_owned(),
        // All that carries meaning is ASCII, so a wrong code page can garble only titles.
        None => String::from_utf8(bytes)
            .unwrap_or_else(|error| WINDOWS_1252.decode(error.as_bytes()).0.into_owned()),
    };
    let mut text = if text.contains('\r') { with_unix_line_ends(text)? } else { text };
    // A DOS end-of-file mark, and the byte-order marks inside files that were joined.
    if text.contains('\u{1A}') || text.contains('\u{FEFF}') {
        text.retain(|c| !matches!(c, '\u{1A}' | '\u{FEFF}'));
    }
    Ok(text)
}

/// It works in place, since the text may be large. `\r\r\n` comes from converting a file twice.
fn with_unix_line_ends(text: String) -> Result<String> {
    let mut bytes = text.into_bytes();
    let mut length = 0;
    for at in 0..bytes.len() {
        if !matches!(bytes[at..], [b'\r', b'\n', ..] | [b'\r', b'\r', b'\n', ..]) {
            bytes[length] = if bytes[at] == b'\r' { b'\n' } else { bytes[at] };
            length += 1;
        }
    }
    bytes.truncate(length);
    Ok(String::from_utf8(bytes)?)
}

/// UTF-16 without a byte-order mark shows as a zero in every other byte.
fn bare_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(512)];
    let zeros = |skip| head.iter().skip(skip).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > head.len() / 4 && even < odd / 4 + 1 => Some(UTF_16LE),
        (even, odd) if even > head.len() / 4 && odd < even / 4 + 1 => Some(UTF_16BE),
        _ => None,
    }
}

/// The start of a user's text, quoted for a message.
pub fn excerpt(text: &str) -> String {
    let start: String = text.chars().take(30).collect();
    format!("{start:?}{}", if start.len() < text.len() { "…" } else { "" })
}
