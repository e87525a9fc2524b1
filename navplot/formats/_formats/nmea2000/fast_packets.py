"""Putting together a message that is too long for one CAN frame of eight bytes.

frame 0    [ sequence and 0 | length | 6 bytes ]
frame 1    [ sequence and 1 | 7 bytes          ]   and so on

The first byte has the message's sequence number in its top three bits, and the frame's number in the other five.
"""

FRAME_BYTES = 8
_FRAME_NUMBER = 0x1F


class FastPackets:
    """Gathers the frames of one PGN. The frames of different senders may come between each other."""

    def __init__(self) -> None:
        # For each sender: the first byte of the frame that must come next, the message's length, and its bytes so far.
        self._unfinished: dict[int, tuple[int, int, bytes]] = {}

    def whole_message(self, address: int, frame: bytes) -> bytes | None:
        """Take a frame from a sender, and return the message that it completes, or None.

        A message that lacks a frame is dropped. One that the gateway has put together is returned as it is.
        """
        if len(frame) > FRAME_BYTES:
            return frame
        expected, length, message = self._unfinished.pop(address, (None, 0, b""))
        if len(frame) < 2:
            return None
        if frame[0] & _FRAME_NUMBER == 0:
            length = frame[1]
            message = frame[2:]
        elif frame[0] == expected:
            message += frame[1:]
        else:
            return None
        if len(message) >= length:
            return message
        if len(frame) == FRAME_BYTES:
            self._unfinished[address] = frame[0] + 1, length, message
        return None
