//! The processor's clock, and the time since it started.

use core::cell::Cell;

use cortex_m::peripheral::syst::SystClkSource;
use cortex_m::peripheral::{SCB, SYST};
use critical_section::Mutex;
use stm32f4xx_hal::pac::RCC;
use stm32f4xx_hal::prelude::*;
use stm32f4xx_hal::rcc::{Config, Rcc};

use crate::variables::CRYSTAL_MEGAHERTZ;

const MEGAHERTZ: u32 = 168;
const TICK: u32 = 1000 * MEGAHERTZ;
/// Tens of milliseconds, and a crystal starts within two.
const CRYSTAL_POLLS: u32 = 100_000;

static MILLISECONDS: Mutex<Cell<u64>> = Mutex::new(Cell::new(0));

pub fn start(rcc: RCC, mut systick: SYST) -> Rcc {
    // Silicon always boots with this set. QEMU has no clock tree, and runs at full speed without one.
    let has_clock_tree = rcc.cr().read().hsirdy().bit_is_set();
    let wants_crystal = CRYSTAL_MEGAHERTZ != 0;
    rcc.cr()
        .modify(|_, register| register.hseon().bit(wants_crystal));
    let has_crystal =
        wants_crystal && (0..CRYSTAL_POLLS).any(|_| rcc.cr().read().hserdy().bit_is_set());
    let clocks = rcc.freeze(match (has_clock_tree, has_crystal) {
        (false, _) => Config::hsi(),
        (true, false) => Config::hsi().sysclk(MEGAHERTZ.MHz()),
        (true, true) => Config::hse(CRYSTAL_MEGAHERTZ.MHz()).sysclk(MEGAHERTZ.MHz()),
    });
    systick.set_clock_source(SystClkSource::Core);
    systick.set_reload(TICK - 1);
    systick.clear_current();
    systick.enable_counter();
    systick.enable_interrupt();
    clocks
}

pub fn microseconds() -> u64 {
    static LATEST: Mutex<Cell<u64>> = Mutex::new(Cell::new(0));
    critical_section::with(|section| {
        let (before, is_due, after) = (
            SYST::get_current(),
            SCB::is_pendst_pending(),
            SYST::get_current(),
        );
        let milliseconds = MILLISECONDS.borrow(section).get() + u64::from(is_due);
        let now = 1000 * milliseconds
            + u64::from((TICK - 1 - if is_due { after } else { before }) / MEGAHERTZ);
        // An emulator may merge two ticks, and time must still not run backward.
        let latest = LATEST.borrow(section);
        latest.set(latest.get().max(now));
        latest.get()
    })
}

#[cortex_m_rt::exception]
fn SysTick() {
    critical_section::with(|section| MILLISECONDS.borrow(section).update(|count| count + 1));
}
