//! defmt through a ring buffer. What does not fit is dropped, so logging never blocks.

#![allow(unsafe_code, reason = "defmt's logger is an unsafe trait")]

use core::cell::RefCell;

use critical_section::Mutex;
use heapless::Deque;
use stm32f4xx_hal::hal_02::serial::Write;

struct Ring {
    encoder: defmt::Encoder,
    bytes: Deque<u8, 256>,
}

static RING: Mutex<RefCell<Ring>> = Mutex::new(RefCell::new(Ring {
    encoder: defmt::Encoder::new(),
    bytes: Deque::new(),
}));

fn encode(step: impl FnOnce(&mut defmt::Encoder, &mut dyn FnMut(&[u8]))) {
    critical_section::with(|section| {
        let Ring { encoder, bytes } = &mut *RING.borrow_ref_mut(section);
        step(encoder, &mut |encoded| {
            encoded.iter().for_each(|&byte| _ = bytes.push_back(byte))
        });
    });
}

#[defmt::global_logger]
struct Logger;

// SAFETY: no interrupt logs, so frames never interleave, and the ring is behind a critical section.
unsafe impl defmt::Logger for Logger {
    fn acquire() {
        encode(|encoder, out| encoder.start_frame(out));
    }

    unsafe fn write(bytes: &[u8]) {
        encode(|encoder, out| encoder.write(bytes, out));
    }

    unsafe fn release() {
        encode(|encoder, out| encoder.end_frame(out));
    }

    unsafe fn flush() {}
}

defmt::timestamp!("{=u64:us}", crate::clock::microseconds());

/// Sends what the line takes without waiting.
pub fn drain(line: &mut impl Write<u8>) {
    critical_section::with(|section| {
        let bytes = &mut RING.borrow_ref_mut(section).bytes;
        while bytes.front().is_some_and(|&byte| line.write(byte).is_ok()) {
            bytes.pop_front();
        }
    });
}
