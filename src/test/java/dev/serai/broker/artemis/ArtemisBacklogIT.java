package dev.serai.broker.artemis;

import dev.serai.channel.BacklogContract;
import dev.serai.testing.ArtemisServer;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;

class ArtemisBacklogIT extends BacklogContract {
    @AutoClose
    private ArtemisServer server;

    /** A gateway takes up every channel on its server, so tests cannot share one. */
    @BeforeEach
    void startServer() {
        server = ArtemisServer.started();
    }

    @Override
    protected Map<String, String> broker() {
        return server.settings();
    }
}
