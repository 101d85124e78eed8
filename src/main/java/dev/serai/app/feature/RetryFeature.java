package dev.serai.app.feature;

import dev.serai.retry.RetryPolicies;
import dev.serai.retry.RetrySettings;
import dev.serai.settings.SettingGroup;
import dev.serai.settings.Settings;
import java.util.List;

/** Named retry policies. */
final class RetryFeature implements Feature {
    @Override
    public List<SettingGroup> settings() {
        return List.of(RetrySettings.GROUP);
    }

    @Override
    public List<String> check(Settings settings) {
        return new RetryPolicies(settings).warnings();
    }
}
