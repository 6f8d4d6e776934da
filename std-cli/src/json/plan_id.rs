//! A short name for a plan, from which the ids of its remnants are made.

use crate::model::{Job, Plan, Sheet};
use crate::wording::put;

/// Without the letters that look like digits.
const ALPHABET: &[u8; 32] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";
/// That is 35 bits. Among a thousand plans, the chance that any two share an id is 1 in 70,000.
pub(crate) const PLAN_ID_LENGTH: u32 = 7;

/// A hash of the job and the layouts, so the same run gives the same id.
pub(crate) fn plan_id(job: &Job, sheets: &[Sheet]) -> String {
    let mut text = job.to_json();
    for sheet in sheets {
        put!(text, ";{}", sheet.stock);
        for copy in &sheet.placements {
            let [x, y] = [copy.x, copy.y].map(|position| position.normalize());
            put!(text, ",{} {x} {y} {}", copy.part, copy.rotated);
        }
    }
    // FNV-1a. The standard library's hash may change from one compiler to the next.
    let hash = text.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    let folded = hash ^ hash >> (5 * PLAN_ID_LENGTH);
    let character = |place| char::from(ALPHABET[(folded >> (5 * place)) as usize % 32]);
    (0..PLAN_ID_LENGTH).map(character).collect()
}

impl Plan {
    /// The id that its file states, or else the one that it would have been given.
    pub(crate) fn id(&self) -> String {
        (self.id.clone()).unwrap_or_else(|| plan_id(&self.job, &self.sheets))
    }
}
