//! Which files the relay passes on: pictures, sound and video that cannot run script, and PDFs to save.

pub const SNIFFED_BYTES: usize = 16;
/// Sent only as an attachment, since a PDF can hold script.
pub const DOCUMENT: &str = "application/pdf";

/// No SVG, which can hold script, and no playlist, which names further addresses.
const SAFE_TYPES: &[&str] = &[
    "image/jpeg",
    "image/png",
    "image/gif",
    "image/webp",
    "image/avif",
    "image/bmp",
    "image/tiff",
    "image/jp2",
    "audio/mpeg",
    "audio/mp3",
    "audio/mp4",
    "audio/x-m4a",
    "audio/aac",
    "audio/ogg",
    "audio/wav",
    "audio/x-wav",
    "audio/wave",
    "audio/webm",
    "audio/flac",
    "audio/x-ms-wma",
    "video/mp4",
    "video/x-m4v",
    "video/webm",
    "video/ogg",
    "video/mpeg",
    "video/quicktime",
    "video/x-msvideo",
    "video/x-ms-wmv",
    DOCUMENT,
];

/// What old servers call a file when they do not know, or misspell.
const VAGUE_TYPES: &[&str] = &[
    "",
    "application/octet-stream",
    "binary/octet-stream",
    "application/x-download",
    "application/ogg",
    "text/plain",
    "image/jpg",
    "image/pjpeg",
    "image/x-png",
];

/// Where a file has which bytes, and so what it is.
const SIGNATURES: &[(usize, &[u8], &str)] = &[
    (0, b"\xFF\xD8\xFF", "image/jpeg"),
    (0, b"\x89PNG\r\n\x1A\n", "image/png"),
    (0, b"%PDF-", DOCUMENT),
    (0, b"GIF8", "image/gif"),
    (8, b"WEBPVP8", "image/webp"),
    (8, b"WAVE", "audio/wav"),
    (0, b"ID3", "audio/mpeg"),
    (0, b"\xFF\xFB", "audio/mpeg"),
    (0, b"OggS", "audio/ogg"),
    (0, b"fLaC", "audio/flac"),
    (4, b"ftypavif", "image/avif"),
    (4, b"ftyp", "video/mp4"),
    (0, b"\x1A\x45\xDF\xA3", "video/webm"),
];

/// The type to send, or `None` to refuse. `start` is the file's first bytes, or empty if unseen.
pub fn safe_type(content_type: &str, start: &[u8]) -> Option<&'static str> {
    // An error page sent under a picture's type must not be cached as that picture.
    if start.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(start).trim_ascii_start().starts_with(b"<") {
        return None;
    }
    let declared = content_type.split(';').next().unwrap_or_default().trim().to_ascii_lowercase();
    if !VAGUE_TYPES.contains(&declared.as_str()) {
        return SAFE_TYPES.iter().copied().find(|safe| *safe == declared);
    }
    let has = |at: usize, bytes: &[u8]| start.get(at..).is_some_and(|rest| rest.starts_with(bytes));
    SIGNATURES.iter().find(|(at, bytes, _)| has(*at, bytes)).map(|(.., sniffed)| *sniffed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_passive_media_passes() {
        for (declared, start, expected) in [
            ("Image/JPEG; charset=x", &b""[..], Some("image/jpeg")),
            ("application/octet-stream", b"\xFF\xD8\xFF\xE0", Some("image/jpeg")),
            ("", b"\0\0\0\x18ftypmp42", Some("video/mp4")),
            ("application/octet-stream", b"MZ", None),
            ("image/svg+xml", b"", None),
            ("text/html", b"GIF89a", None),
            ("image/png, text/html", b"", None),
            ("image/png", b"\r\n<html>", None),
        ] {
            assert_eq!(safe_type(declared, start), expected, "{declared}");
        }
    }
}
