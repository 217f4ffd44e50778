//! Images and the display. The prelude's `2htdp/image` and `2htdp/universe` rest on these, and make
//! the checks that users see. See `scvc_scalars::image` for paints and alignments.

use super::Requirement::*;
use super::Yield::*;
use super::*;

const IMAGE: Yield = Of(Kind::Image);
const COLOUR: Yield = Between(0, 0xFFFF_FFFF);
const NAME: Kind = Kind::Either(&Kind::String, &Kind::Symbol);

pub(super) static ROWS: &[Primitive] = &[
    test("image?", Kind::Image),
    runtime("image-width", 1, "image_width", Between(0, 1 << 53)).checks(&[Is(0, Kind::Image)]),
    runtime("image-height", 1, "image_height", Between(0, 1 << 53)).checks(&[Is(0, Kind::Image)]),
    runtime("%colour-name?", 1, "is_colour_name", Of(Kind::Boolean)).effect(Effect::Reads),
    runtime("%named-colour", 2, "named_colour", COLOUR)
        .checks(&[Is(0, Kind::Symbol), Own("the name of a colour")])
        .who("image-color")
        .effect(Effect::Reads),
    runtime("%rgba-colour", 4, "rgba_colour", COLOUR)
        .checks(&[Is(0, Kind::Byte), Is(1, Kind::Byte), Is(2, Kind::Byte), Is(3, Kind::Byte)])
        .who("color"),
    runtime("%paint", 3, "paint", Between(0, 1 << 40))
        .checks(&[Is(0, Kind::Fixnum), Is(1, Kind::Byte), Is(2, Kind::Byte)])
        .who("pen"),
    runtime("%rectangle", 3, "rectangle", IMAGE)
        .checks(&[Is(0, Kind::Real), Is(1, Kind::Real), Is(2, Kind::Fixnum)])
        .who("rectangle")
        .effect(Effect::Reads),
    runtime("%ellipse", 3, "ellipse", IMAGE)
        .checks(&[Is(0, Kind::Real), Is(1, Kind::Real), Is(2, Kind::Fixnum)])
        .who("ellipse")
        .effect(Effect::Reads),
    runtime("%polygon", 2, "polygon", IMAGE)
        .checks(&[Is(0, Kind::ListOf(&Kind::Real)), Is(1, Kind::Fixnum)])
        .who("polygon")
        .effect(Effect::Reads),
    runtime("%star", 4, "star", IMAGE)
        .checks(&[Is(0, Kind::Real), Is(1, Kind::Natural), Is(2, Kind::Natural), Is(3, Kind::Fixnum)])
        .who("star-polygon")
        .effect(Effect::Reads),
    runtime("%text", 4, "text_image", IMAGE)
        .checks(&[Is(0, Kind::String), Is(1, Kind::Real), Is(3, Kind::Fixnum)])
        .who("text")
        .effect(Effect::Reads),
    runtime("%overlay", 5, "overlay", IMAGE)
        .checks(&[Is(0, Kind::Image), Is(1, Kind::Real), Is(2, Kind::Real), Is(3, Kind::Image), Is(4, Kind::Byte)])
        .who("overlay")
        .effect(Effect::Reads),
    runtime("%place-image", 5, "place_image", IMAGE)
        .checks(&[Is(0, Kind::Image), Is(1, Kind::Real), Is(2, Kind::Real), Is(3, Kind::Image), Is(4, Kind::Byte)])
        .who("place-image")
        .effect(Effect::Reads),
    runtime("%scale", 3, "scale_image", IMAGE)
        .checks(&[Is(0, Kind::Real), Is(1, Kind::Real), Is(2, Kind::Image)])
        .who("scale")
        .effect(Effect::Reads),
    runtime("rotate", 2, "rotate_image", IMAGE).checks(&[Is(0, Kind::Real), Is(1, Kind::Image)]).effect(Effect::Reads),
    runtime("%save-image", 2, "save_image", Of(Kind::Boolean))
        .checks(&[Is(0, Kind::Image), Is(1, Kind::Either(&Kind::String, &Kind::Path))])
        .who("save-image")
        .effect(Effect::World),
    runtime("%open-display", 3, "open_display", Of(Kind::Void))
        .checks(&[Is(0, NAME), Is(1, Kind::Real), Is(2, Kind::Real)])
        .who("big-bang")
        .effect(Effect::World),
    runtime("%show", 1, "show_image", Of(Kind::Void))
        .checks(&[Is(0, Kind::Image)])
        .who("to-draw")
        .effect(Effect::World),
    runtime("%set-clock!", 2, "set_clock", Of(Kind::Void))
        .checks(&[Is(0, Kind::Real), Is(1, Kind::Either(&Kind::Natural, &Kind::False))])
        .who("on-tick")
        .effect(Effect::World),
    runtime("%next-event", 1, "next_event", Of(Kind::Symbol)).effect(Effect::World),
    runtime("%event-name", 0, "event_name", Of(Kind::String)).effect(Effect::World),
    runtime("%event-x", 0, "event_x", Of(Kind::Fixnum)).effect(Effect::World),
    runtime("%event-y", 0, "event_y", Of(Kind::Fixnum)).effect(Effect::World),
    runtime("%close-display", 1, "close_display", Of(Kind::Void)).effect(Effect::World),
];
