package dev.serai.broker.artemis;

import dev.serai.channel.BacklogContract;
import dev.serai.testing.ArtemisServer;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;

class ArtemisBacklogIT extends BacklogContract {
    @AutoClose
    private static ArtemisServer server;

    @BeforeAll
    static void startServer() {
        server = ArtemisServer.started();
    }

    @Override
    protected Map<String, String> broker() {
        return server.settings();
    }
}
