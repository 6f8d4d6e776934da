//! A frame is the version, a postcard message and a checksum, in COBS, between zero bytes.

use serde::Serialize;
use serde::de::DeserializeOwned;

/// The version of the protocol.
pub const VERSION: u8 = 1;
/// The most bytes in a frame, with its zeros.
pub const MAX_FRAME: usize = 320;

const CHECKSUM: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
const CHECKSUM_BYTES: usize = 4;
/// Leaves room for the two zeros and for what COBS adds.
const MAX_CONTENT: usize = MAX_FRAME - 4;

/// The bytes of one frame.
pub type Frame = heapless::Vec<u8, MAX_FRAME>;

/// Why bytes between two zeros are no message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FrameError {
    /// They are too long, cut short or changed.
    #[error("a damaged frame")]
    Damaged,
    /// They are whole, and of this other version.
    #[error("the other side speaks version {0} of the link, and this side version {VERSION}")]
    Version(u8),
    /// They are whole, and no message that this side knows.
    #[error("a message that this side does not know")]
    Unknown,
}

/// The frame of a [`Request`](super::Request) or a [`Reply`](super::Reply).
///
/// # Panics
///
/// If the message is too long, which none of those is.
pub fn encode(message: &impl Serialize) -> Frame {
    let mut content = [VERSION; MAX_CONTENT];
    let written = postcard::to_slice(message, &mut content[1..MAX_CONTENT - CHECKSUM_BYTES]);
    let length = 1 + written.expect("every message fits a frame").len();
    let checksum = CHECKSUM.checksum(&content[..length]).to_le_bytes();
    content[length..][..CHECKSUM_BYTES].copy_from_slice(&checksum);
    // The first zero ends whatever noise came before.
    let mut frame = Frame::from_array([0; MAX_FRAME]);
    let length = cobs::encode(&content[..length + CHECKSUM_BYTES], &mut frame[1..]);
    frame.truncate(length + 2);
    frame
}

/// Gathers bytes into messages.
#[derive(Debug, Default)]
pub struct Receiver {
    bytes: Frame,
}

impl Receiver {
    /// Takes a byte, and gives the message that it ends, if it ends one.
    pub fn push<T: DeserializeOwned>(&mut self, byte: u8) -> Option<Result<T, FrameError>> {
        if byte != 0 {
            // A full buffer holds no frame, and is dropped at the next zero.
            _ = self.bytes.push(byte);
            return None;
        }
        let message = (!self.bytes.is_empty()).then(|| self.decode());
        self.bytes.clear();
        message
    }

    fn decode<T: DeserializeOwned>(&mut self) -> Result<T, FrameError> {
        let length = cobs::decode_in_place(&mut self.bytes)
            .ok()
            .filter(|_| !self.bytes.is_full());
        let parts = length.and_then(|length| self.bytes[..length].split_last_chunk());
        match parts
            .filter(|(content, checksum)| CHECKSUM.checksum(content).to_le_bytes() == **checksum)
        {
            Some(([VERSION, message @ ..], _)) => {
                postcard::from_bytes(message).map_err(|_| FrameError::Unknown)
            }
            Some(([version, ..], _)) => Err(FrameError::Version(*version)),
            _ => Err(FrameError::Damaged),
        }
    }
}
