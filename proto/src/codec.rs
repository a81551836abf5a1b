//! Protocol Buffers for tonic, tuned for messages that hold thousands of small byte strings.

use std::marker::PhantomData;

use bytes::Buf;
use prost::Message;
use tonic::Status;
use tonic::codec::{Codec, DecodeBuf, Decoder};
use tonic_prost::ProstEncoder;

pub(crate) struct WholeCodec<Sent, Received>(PhantomData<(Sent, Received)>);

impl<Sent, Received> Default for WholeCodec<Sent, Received> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<Sent: Message + 'static, Received: Message + Default + 'static> Codec
    for WholeCodec<Sent, Received>
{
    type Encode = Sent;
    type Decode = Received;
    type Encoder = ProstEncoder<Sent>;
    type Decoder = Self;

    fn encoder(&mut self) -> Self::Encoder {
        ProstEncoder::default()
    }

    fn decoder(&mut self) -> Self {
        Self::default()
    }
}

impl<Sent, Received: Message + Default> Decoder for WholeCodec<Sent, Received> {
    type Item = Received;
    type Error = Status;

    /// Takes the whole message out of tonic's buffer first, where each step and each slice costs more.
    fn decode(&mut self, buffer: &mut DecodeBuf<'_>) -> Result<Option<Received>, Status> {
        let whole = buffer.copy_to_bytes(buffer.remaining());
        Received::decode(whole).map(Some).map_err(|error| Status::internal(error.to_string()))
    }
}
