//! What a key means in the user's layout. This asks the XKB extension, since the core protocol knows neither AltGr nor
//! which of several layouts is in use.

use std::error::Error;

use x11rb::connection::RequestConnection;
use x11rb::protocol::xkb::{self, BoolCtrl, ConnectionExt, GetMapRequest, MapPart, PerClientFlag};
use x11rb::protocol::xproto::KeyPressEvent;
use x11rb::rust_connection::RustConnection;

/// Where an event's state has the number of the layout.
const GROUP_SHIFT: u16 = 13;

/// Asks that a key which is held repeats only its press, and not its release.
pub fn prepare(connection: &RustConnection) -> Result<(), Box<dyn Error>> {
    connection.xkb_use_extension(1, 0)?.reply()?;
    let (flag, none) = (PerClientFlag::DETECTABLE_AUTO_REPEAT, BoolCtrl::default());
    connection.xkb_per_client_flags(xkb::ID::USE_CORE_KBD.into(), flag, flag, none, none, none)?.reply()?;
    Ok(())
}

/// The symbol of a key. It asks each time, so the layout may change while the window is open.
pub fn symbol(connection: &RustConnection, event: &KeyPressEvent) -> Option<u32> {
    let request = GetMapRequest {
        device_spec: xkb::ID::USE_CORE_KBD.into(),
        full: MapPart::KEY_TYPES,
        partial: MapPart::KEY_SYMS,
        first_key_sym: event.detail,
        n_key_syms: 1,
        ..GetMapRequest::default()
    };
    let map = connection.send_trait_request_with_reply(request).ok()?.reply().ok()?.map;
    let (key, state) = (map.syms_rtrn?.pop()?, u16::from(event.state));
    // A key that is the same in all layouts has only one group of symbols.
    let group = usize::from(state >> GROUP_SHIFT & 3).checked_rem(usize::from(key.group_info & 0xF))?;
    // The key's type says which modifiers matter to it, and which of its symbols they choose.
    let key_type = map.types_rtrn.as_ref()?.get(usize::from(key.kt_index[group]))?;
    let modifiers = state & u16::from(key_type.mods_mask);
    let chosen = key_type.map.iter().find(|entry| entry.active && u16::from(entry.mods_mask) == modifiers);
    key.syms.get(group * usize::from(key.width) + chosen.map_or(0, |entry| entry.level.into())).copied()
}
