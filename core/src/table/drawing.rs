//! Images and the display. The prelude's `2htdp/image` and `2htdp/universe` rest on these, and make
//! the checks that users see. See `scvc_scalars::image` for paints and alignments.

use super::Requirement::*;
use super::Yield::*;
use super::*;

const IMAGE: Yield = Of(Kind::Image);
const COLOUR: Yield = Between(0, 0xFFFF_FFFF);
const SIDE: Yield = Between(0, 0xFFFF_FFFF);
const NAME: Kind = Kind::Either(&Kind::String, &Kind::Symbol);

pub(super) static ROWS: &[Primitive] = &[
    test("image?", Kind::Image),
    runtime("image-width", Runtime::ImageWidth, Between(0, 1 << 53)).checks(&[Is(0, Kind::Image)]),
    runtime("image-height", Runtime::ImageHeight, Between(0, 1 << 53)).checks(&[Is(0, Kind::Image)]),
    runtime("%colour-name?", Runtime::IsColourName, Of(Kind::Boolean)).effect(Effect::Reads),
    runtime("%named-colour", Runtime::NamedColour, COLOUR)
        .checks(&[Is(0, Kind::Symbol), Own("the name of a colour")])
        .who("image-color")
        .effect(Effect::Reads),
    runtime("%rgba-colour", Runtime::RgbaColour, COLOUR)
        .checks(&[Is(0, Kind::Byte), Is(1, Kind::Byte), Is(2, Kind::Byte), Is(3, Kind::Byte)])
        .who("color"),
    runtime("%paint", Runtime::Paint, Between(0, 1 << 40))
        .checks(&[Is(0, Kind::Fixnum), Is(1, Kind::Byte), Is(2, Kind::Byte)])
        .who("pen"),
    runtime("%rectangle", Runtime::Rectangle, IMAGE)
        .checks(&[Is(0, Kind::Real), Is(1, Kind::Real), Is(2, Kind::Fixnum)])
        .who("rectangle")
        .effect(Effect::Reads),
    runtime("%ellipse", Runtime::Ellipse, IMAGE)
        .checks(&[Is(0, Kind::Real), Is(1, Kind::Real), Is(2, Kind::Fixnum)])
        .who("ellipse")
        .effect(Effect::Reads),
    runtime("%polygon", Runtime::Polygon, IMAGE)
        .checks(&[Is(0, Kind::ListOf(&Kind::Real)), Is(1, Kind::Fixnum)])
        .who("polygon")
        .effect(Effect::Reads),
    runtime("%star", Runtime::Star, IMAGE)
        .checks(&[Is(0, Kind::Real), Is(1, Kind::Natural), Is(2, Kind::Natural), Is(3, Kind::Fixnum)])
        .who("star-polygon")
        .effect(Effect::Reads),
    runtime("%text", Runtime::TextImage, IMAGE)
        .checks(&[Is(0, Kind::String), Is(1, Kind::Real), Is(3, Kind::Fixnum)])
        .who("text")
        .effect(Effect::Reads),
    runtime("%overlay", Runtime::Overlay, IMAGE)
        .checks(&[Is(0, Kind::Image), Is(1, Kind::Real), Is(2, Kind::Real), Is(3, Kind::Image), Is(4, Kind::Byte)])
        .who("overlay")
        .effect(Effect::Reads),
    runtime("%place-image", Runtime::PlaceImage, IMAGE)
        .checks(&[Is(0, Kind::Image), Is(1, Kind::Real), Is(2, Kind::Real), Is(3, Kind::Image), Is(4, Kind::Byte)])
        .who("place-image")
        .effect(Effect::Reads),
    runtime("%scale", Runtime::ScaleImage, IMAGE)
        .checks(&[Is(0, Kind::Real), Is(1, Kind::Real), Is(2, Kind::Image)])
        .who("scale")
        .effect(Effect::Reads),
    runtime("rotate", Runtime::RotateImage, IMAGE)
        .checks(&[Is(0, Kind::Real), Is(1, Kind::Image)])
        .effect(Effect::Reads),
    runtime("%save-image", Runtime::SaveImage, Of(Kind::Boolean))
        .checks(&[Is(0, Kind::Image), Is(1, Kind::Either(&Kind::String, &Kind::Path))])
        .who("save-image")
        .effect(Effect::World),
    runtime("%decode-png", Runtime::DecodePng, Either(&IMAGE, &Of(Kind::False)))
        .checks(&[Is(0, Kind::Bytes)])
        .effect(Effect::Reads),
    runtime("%pixels->image", Runtime::PixelsToImage, IMAGE)
        .checks(&[Is(0, Kind::Bytes), Is(1, Kind::Natural)])
        .effect(Effect::Reads),
    // It raises if the image is too large to draw.
    runtime("%image->pixels", Runtime::ImageToPixels, Of(Kind::MutableBytes))
        .checks(&[Is(0, Kind::Image)])
        .who("image->color-list")
        .effect(Effect::World),
    runtime("%open-display", Runtime::OpenDisplay, Pair(&SIDE, &SIDE))
        .checks(&[Is(0, NAME), Is(1, Kind::Real), Is(2, Kind::Real)])
        .who("big-bang")
        .effect(Effect::World),
    runtime("%show", Runtime::ShowImage, Of(Kind::Void))
        .checks(&[Is(0, Kind::Image)])
        .who("to-draw")
        .effect(Effect::World),
    runtime("%set-clock!", Runtime::SetClock, Of(Kind::Void))
        .checks(&[Is(0, Kind::Real), Is(1, Kind::Either(&Kind::Natural, &Kind::False))])
        .who("on-tick")
        .effect(Effect::World),
    runtime("%next-event", Runtime::NextEvent, Of(Kind::Symbol)).effect(Effect::World),
    runtime("%event-name", Runtime::EventName, Of(Kind::String)).effect(Effect::World),
    runtime("%event-x", Runtime::EventX, Of(Kind::Fixnum)).effect(Effect::World),
    runtime("%event-y", Runtime::EventY, Of(Kind::Fixnum)).effect(Effect::World),
    runtime("%close-display", Runtime::CloseDisplay, Of(Kind::Void)).effect(Effect::World),
];
