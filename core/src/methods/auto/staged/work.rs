//! What each operation of the staged search is counted as, in the units of [`crate::search::work`].

#[inline]
pub(super) const fn list_contents(contents: usize, words: usize) -> usize {
    20 + 4 * contents + words
}

#[inline]
pub(super) const fn rank_contents(contents: usize) -> usize {
    15 + contents
}

#[inline]
pub(super) const fn place_content(defects: usize) -> usize {
    15 + 2 * defects
}

#[inline]
pub(super) const fn offer_candidate() -> usize {
    20
}

#[inline]
pub(super) const fn choose_sheet(supplies: usize) -> usize {
    40 + 10 * supplies
}

#[inline]
pub(super) const fn gather_candidates(candidates: usize) -> usize {
    3 * candidates
}

#[inline]
pub(super) const fn compare_fronts(nodes: usize) -> usize {
    30 + 3 * nodes
}

#[inline]
pub(super) const fn admit_node(words: usize) -> usize {
    25 + words
}

#[inline]
pub(super) const fn compact_history(links: usize) -> usize {
    8 * links
}

#[inline]
pub(super) const fn join_shards(shards: usize) -> usize {
    if shards == 1 { 100 } else { 2000 }
}

#[inline]
pub(super) const fn count_ready(copies: usize) -> usize {
    2 * copies
}
