//! What the controller needs of its hardware.

/// One of the two serial lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    /// To the computer that sends jobs.
    Host,
    /// To the grbl motion controller.
    Motion,
}

/// A clock, two serial lines and a table.
pub trait Board {
    /// Since it started.
    fn microseconds(&self) -> u64;
    /// The next byte that has arrived, if any has.
    fn read(&mut self, port: Port) -> Option<u8>;
    /// Sends bytes, taking no longer than the line does.
    fn write(&mut self, port: Port, bytes: &[u8]);
    /// May sleep for a millisecond, or until a byte arrives.
    fn rest(&mut self);
    /// The table's size along x and y, in millimetres.
    fn table(&self) -> [u32; 2];
    /// The most bytes of stack used so far, and those that there are.
    fn stack(&self) -> [u32; 2];
}
