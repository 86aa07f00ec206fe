//! Reads past a value for which the type has no field, by the profile alone.

use rlpc_tables::message::Kind;

use super::MessageDecoder;
use super::source::MessageBits;
use crate::error::Stop;
use crate::tree::Node;

impl<R: MessageBits> MessageDecoder<'_, R> {
    /// Consumes the value at `node`. It counts towards the limits as any other value does.
    pub(super) fn skip(&mut self, node: &'static Node) -> Result<(), Stop> {
        match node.kind {
            // Only the Rust type could say how many bits it has.
            Kind::Untrained => Err(self.walk.changed(node, None)),
            Kind::Unit => Ok(()),
            Kind::Bool => self.take(node, 1).map(drop),
            Kind::Char => self.key(node, Kind::Char).map(drop),
            Kind::F32 | Kind::F64 => self.any_float(node).map(drop),
            Kind::Str | Kind::Bytes => self.skip_text(node),
            Kind::Link => self.skip(node.child(0)),
            Kind::Option => match self.take_none(node)? {
                true => Ok(()),
                false if node.none_len == 0 => self.skip_items(node, node.children, 1),
                false => self.skip(node.child(0)),
            },
            Kind::Struct | Kind::Tuple => self.skip_items(node, node.children, 1),
            Kind::Array => self.skip_items(node, node.children, node.detail.into()),
            Kind::Seq | Kind::Map => {
                let len = self.item_count(node, node.kind)?;
                self.skip_items(node, node.children, len)
            }
            Kind::Enum => {
                let (index, slot) = self.key(node, Kind::Enum)?;
                let content = node.variant(index as u32, slot).unwrap_or(node.unknown_variant());
                match content.kind {
                    Kind::Unit | Kind::Struct | Kind::Tuple => self.skip(content),
                    // It is a newtype variant, which is a level of nesting.
                    _ => self.skip_items(node, core::slice::from_ref(content), 1),
                }
            }
            _ => self.any_integer(node).map(drop),
        }
    }

    /// Skips `count` items of the value at `parent`, each of which has these `parts`.
    fn skip_items(
        &mut self,
        parent: &'static Node,
        parts: &'static [Node],
        count: u64,
    ) -> Result<(), Stop> {
        self.walk.enter(parent)?;
        for _ in 0..count {
            let start = self.reader.position();
            parts.iter().try_for_each(|part| self.skip(part))?;
            if matches!(parent.kind, Kind::Seq | Kind::Map) && self.reader.position() == start {
                self.walk.count_empty_item(parent)?;
            }
        }
        self.walk.leave();
        Ok(())
    }
}
