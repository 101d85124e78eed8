package dev.serai.content;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WriteBackTest {
    private static WriteBack thatCannotSync(Path folder) throws IOException {
        FileChannel closed = FileChannel.open(Files.createFile(folder.resolve("file")));
        closed.close();
        return new WriteBack(closed);
    }

    @Test
    void aSmallFileIsNotSynced(@TempDir Path folder) throws IOException {
        WriteBack writeBack = thatCannotSync(folder);
        writeBack.reached(WriteBack.STEP - 1);
        assertThatCode(writeBack::await).doesNotThrowAnyException();
    }

    @Test
    void aFailedSyncFailsTheWriterAndNoLaterSyncHidesIt(@TempDir Path folder) throws IOException {
        WriteBack writeBack = thatCannotSync(folder);
        writeBack.reached(WriteBack.STEP);
        assertThatThrownBy(writeBack::await).isInstanceOf(ClosedChannelException.class);
        assertThatThrownBy(() -> writeBack.reached(2L * WriteBack.STEP)).isInstanceOf(ClosedChannelException.class);
    }
}
