//! Wires the controller to an STM32F405: USART1 to the host, USART2 to grbl, USART3 for the log.

#![no_std]
#![no_main]

mod clock;
mod fault;
mod log;
mod serial;
mod stack;
mod variables;

use core::pin::pin;
use core::task::{Context, Waker};

use offcut_firmware::{Board, Port, Storage, serve};
use static_cell::ConstStaticCell;
use stm32f4xx_hal::prelude::*;
use stm32f4xx_hal::watchdog::IndependentWatchdog;
use stm32f4xx_hal::{pac, serial::Tx};

const WATCHDOG_MILLISECONDS: u32 = 500;

static STORAGE: ConstStaticCell<Storage> = ConstStaticCell::new(Storage::new());

struct Stm32 {
    host: Tx<pac::USART1>,
    motion: Tx<pac::USART2>,
}

impl Board for Stm32 {
    fn microseconds(&self) -> u64 {
        clock::microseconds()
    }

    fn read(&mut self, port: Port) -> Option<u8> {
        serial::read(port)
    }

    fn write(&mut self, port: Port, bytes: &[u8]) {
        match port {
            Port::Host => serial::write(&mut self.host, bytes),
            Port::Motion => serial::write(&mut self.motion, bytes),
        }
    }

    fn rest(&mut self) {
        cortex_m::asm::wfi();
    }

    fn table(&self) -> [u32; 2] {
        variables::TABLE
    }

    fn stack(&self) -> [u32; 2] {
        stack::usage()
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let (device, core) = pac::Peripherals::take()
        .zip(cortex_m::Peripherals::take())
        .expect("taken once");
    let mut clocks = clock::start(device.RCC, core.SYST);
    let (port_a, port_b) = (
        device.GPIOA.split(&mut clocks),
        device.GPIOB.split(&mut clocks),
    );
    let host = device.USART1.serial(
        (port_a.pa9, port_a.pa10.internal_pull_up(true)),
        serial::SPEED,
        &mut clocks,
    );
    // With its pull-up on, PA3 would not bear the 5 V of a stock grbl board.
    let motion = device
        .USART2
        .serial((port_a.pa2, port_a.pa3), serial::SPEED, &mut clocks);
    let (host, motion) = (
        host.expect("a possible speed").split(),
        motion.expect("a possible speed").split(),
    );
    let mut log = device
        .USART3
        .tx(port_b.pb10, serial::SPEED, &mut clocks)
        .expect("a possible speed");
    serial::listen(host.1, motion.1);

    let mut watchdog = IndependentWatchdog::new(device.IWDG);
    watchdog.start(WATCHDOG_MILLISECONDS.millis());
    let mut controller = pin!(serve(
        Stm32 {
            host: host.0,
            motion: motion.0
        },
        STORAGE.take()
    ));
    loop {
        _ = controller
            .as_mut()
            .poll(&mut Context::from_waker(Waker::noop()));
        watchdog.feed();
        log::drain(&mut log);
    }
}
