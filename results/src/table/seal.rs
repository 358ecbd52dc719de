//! A checksum inside a Parquet file's own metadata, so that the file stays plain Parquet and can
//! be renamed or copied without a manifest. It is the SHA-256 of every byte but its own digits.

use super::keys;
use crate::damage::{Damage, Fault};
use foilborne_study::hexadecimal;
use sha2::{Digest, Sha256};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

const DIGITS: usize = 64;
/// The metadata is followed only by the writer's name and three bytes for each column.
const TAIL_BYTES: u64 = 1 << 18;
/// In Thrift's compact protocol: the next field of the structure, a string.
const VALUE_FIELD: u8 = 0x18;

/// What a file holds in place of its checksum until it is sealed.
pub(super) fn blank() -> String {
    "0".repeat(DIGITS)
}

/// The end of a file. Metadata is looked up in its raw bytes, so that nothing unchecked is parsed.
pub(crate) struct Tail {
    start: u64,
    bytes: Vec<u8>,
}

impl Tail {
    pub fn read(file: &mut (impl Read + Seek)) -> io::Result<Self> {
        let length = file.seek(SeekFrom::End(0))?;
        let start = file.seek(SeekFrom::Start(length.saturating_sub(TAIL_BYTES)))?;
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        Ok(Self { start, bytes })
    }

    /// A metadata value shorter than 128 bytes.
    pub fn value(&self, key: &str) -> Option<&str> {
        str::from_utf8(self.bytes.get(self.place(key)?)?).ok()
    }

    fn place(&self, key: &str) -> Option<Range<usize>> {
        let marker = [key.as_bytes(), &[VALUE_FIELD]].concat();
        let found = (self.bytes.windows(marker.len())).rposition(|window| window == marker)?;
        let length = usize::from(*self.bytes.get(found + marker.len())?);
        let start = found + marker.len() + 1;
        (start + length <= self.bytes.len()).then_some(start..start + length)
    }

    /// Where the checksum lies in the tail, and what it should be.
    fn checksum(
        &self,
        file: &mut (impl Read + Seek),
    ) -> io::Result<Option<(Range<usize>, String)>> {
        let Some(place) = self.place(keys::CHECKSUM).filter(|at| at.len() == DIGITS) else {
            return Ok(None);
        };
        let mut hash = Sha256::new();
        file.rewind()?;
        let mut body = file.take(self.start);
        let mut buffer = vec![0; self.start.min(TAIL_BYTES) as usize];
        while let count @ 1.. = body.read(&mut buffer)? {
            hash.update(&buffer[..count]);
        }
        hash.update(&self.bytes[..place.start]);
        hash.update(&self.bytes[place.end..]);
        Ok(Some((place, hexadecimal(&hash.finalize()))))
    }

    /// The file's checksum, if it is right.
    pub fn verify(&self, file: &mut (impl Read + Seek)) -> Result<String, Fault> {
        let (place, checksum) = self.checksum(file)?.ok_or(Damage::Unsealed)?;
        match self.bytes[place] == *checksum.as_bytes() {
            true => Ok(checksum),
            false => Err(Damage::Checksum.into()),
        }
    }
}

/// Fills in the checksum of a finished file, and returns it.
pub(super) fn seal(file: &mut (impl Read + Write + Seek)) -> io::Result<String> {
    let tail = Tail::read(file)?;
    let (place, checksum) = (tail.checksum(file)?).ok_or(io::ErrorKind::InvalidData)?;
    file.seek(SeekFrom::Start(tail.start + place.start as u64))?;
    file.write_all(checksum.as_bytes())?;
    Ok(checksum)
}
