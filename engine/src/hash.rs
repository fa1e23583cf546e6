//! Hashes that choose random numbers. A score must sound the same in every release and on every system, so they can
//! never change.
//!
//! That rules out `std::hash::Hash`, which does not promise which bytes it feeds to a hasher. [`KeyPart`] does.

use std::hash::Hasher;

use fnv::FnvHasher;

/// Names something in a way that holds from one evaluation to the next. It is the FNV-1a of the bytes of the parts.
pub(crate) fn key(parts: impl KeyPart) -> u64 {
    let mut writer = KeyWriter(FnvHasher::default());
    writer.part(parts);
    writer.0.finish()
}

/// The finaliser of SplitMix64.
pub(crate) fn split_mix(bits: u64) -> u64 {
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}

/// Something that a [`key`] can be made of.
pub(crate) trait KeyPart {
    fn write_to(&self, writer: &mut KeyWriter);
}

/// Takes the parts of one key, in order.
pub(crate) struct KeyWriter(FnvHasher);

impl KeyWriter {
    pub fn part(&mut self, part: impl KeyPart) {
        part.write_to(self);
    }

    /// Begins a value of an enum. Each variant keeps its number for good, wherever it stands in the declaration.
    pub fn variant(&mut self, number: u64) {
        self.part(number);
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.0.write(bytes);
    }
}

macro_rules! little_endian_parts {
    ($($integer:ty),*) => {$(
        impl KeyPart for $integer {
            fn write_to(&self, writer: &mut KeyWriter) {
                writer.bytes(&self.to_le_bytes());
            }
        }
    )*};
}

little_endian_parts!(u8, u32, u64, i64);

/// Eight bytes on any system.
impl KeyPart for usize {
    fn write_to(&self, writer: &mut KeyWriter) {
        writer.part(*self as u64);
    }
}

impl KeyPart for bool {
    fn write_to(&self, writer: &mut KeyWriter) {
        writer.part(u8::from(*self));
    }
}

/// A byte that UTF-8 never has ends the text, so that `("ab", "c")` and `("a", "bc")` differ.
impl KeyPart for str {
    fn write_to(&self, writer: &mut KeyWriter) {
        writer.bytes(self.as_bytes());
        writer.bytes(&[0xFF]);
    }
}

impl<T: KeyPart> KeyPart for [T] {
    fn write_to(&self, writer: &mut KeyWriter) {
        writer.part(self.len());
        for item in self {
            writer.part(item);
        }
    }
}

impl<T: KeyPart> KeyPart for Option<T> {
    fn write_to(&self, writer: &mut KeyWriter) {
        match self {
            None => writer.variant(0),
            Some(part) => {
                writer.variant(1);
                writer.part(part);
            }
        }
    }
}

impl<T: KeyPart + ?Sized> KeyPart for &T {
    fn write_to(&self, writer: &mut KeyWriter) {
        T::write_to(self, writer);
    }
}

impl<A: KeyPart, B: KeyPart> KeyPart for (A, B) {
    fn write_to(&self, writer: &mut KeyWriter) {
        writer.part(&self.0);
        writer.part(&self.1);
    }
}

impl<A: KeyPart, B: KeyPart, C: KeyPart> KeyPart for (A, B, C) {
    fn write_to(&self, writer: &mut KeyWriter) {
        writer.part(&self.0);
        writer.part(&self.1);
        writer.part(&self.2);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const OWNER: u64 = 0x0123_4567_89AB_CDEF;

    #[test]
    fn texts_and_numbers_have_the_keys_of_the_first_release() {
        assert_eq!(key(""), 0xAF64_724C_8602_EB6E);
        assert_eq!(key("walk"), 0xA1CC_324C_F70C_5DBD);
        assert_eq!(key("é"), 0x5FEC_201C_1DFC_A99A);
        assert_eq!(key(OWNER), 0x37EB_3F33_4776_1C55);
        assert_eq!(key(None::<&str>), 0xA8C7_F832_281A_39C5);
        assert_eq!(key(Some("walk")), 0x91AB_D40A_9FA4_76DE);
    }

    #[test]
    fn each_tuple_in_use_has_the_key_of_the_first_release() {
        assert_eq!(key(("walk", 2u32)), 0x136B_920A_9564_5D2F);
        assert_eq!(key(("walk", "0 <1 2>")), 0x7FD1_D7DE_09B4_C8E7);
        assert_eq!(key((OWNER, 3u8)), 0x7AD8_BA22_6DB2_2622);
        assert_eq!(key((OWNER, 2u32)), 0x0AF9_4437_4EB8_F147);
        assert_eq!(key((OWNER, "rnd")), 0x2C15_BDA6_A635_6690);
        assert_eq!(key((OWNER, Some("y"))), 0x5FB9_4A80_E63F_0A98);
        assert_eq!(key((OWNER, "f", "x")), 0xBD83_A509_9893_14E3);
        assert_eq!(key((OWNER, "delay", 3usize)), 0xD689_1821_29BC_E256);
        assert_eq!(key((OWNER, "clock", true)), 0x8151_5451_58ED_AEF5);
        assert_eq!(key(("pending", (OWNER, OWNER))), 0x9BC9_556C_5BA2_93B9);
    }
}
