//! What each form's `next_segment` returns: the length of the next record, or of the gap before it.

/// What the next bytes of the input are.
pub(super) enum Segment {
    /// A record of this length, perhaps a damaged one.
    Record(usize),
    /// This many bytes that belong to no record.
    Gap(usize),
    /// More input is needed to decide.
    NeedMore,
}

impl Segment {
    /// The result when a record's end was not found. At the end of the input, the record is all
    /// that is left; otherwise more input is needed.
    pub(super) fn unfinished(bytes: &[u8], at_end: bool) -> Self {
        if at_end { Self::Record(bytes.len()) } else { Self::NeedMore }
    }
}

/// The length of the white space, byte-order marks and padding at the start of `bytes`.
pub(super) fn padding(bytes: &[u8]) -> usize {
    let mut rest = bytes;
    // 0x1A ends a file from DOS, and 0xC2 0xA0 is a no-break space.
    while let [b' ' | b'\t'..=b'\r' | 0 | 0x1a, after @ ..]
    | [0xef, 0xbb, 0xbf, after @ ..]
    | [0xc2, 0xa0, after @ ..] = rest
    {
        rest = after;
    }
    bytes.len() - rest.len()
}
