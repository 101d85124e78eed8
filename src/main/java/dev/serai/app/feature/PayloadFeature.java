package dev.serai.app.feature;

import dev.serai.payload.PayloadSettings;
import dev.serai.settings.SettingGroup;
import java.util.List;

/** The limits of unwrapping, and {@code serai inspect}. */
final class PayloadFeature implements Feature {
    @Override
    public List<SettingGroup> settings() {
        return List.of(PayloadSettings.GROUP);
    }
}
