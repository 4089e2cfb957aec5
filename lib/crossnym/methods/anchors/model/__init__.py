"""The anchor points of `anchors`."""
