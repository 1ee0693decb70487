from tests.support.eas import fresh_lima, lima, plain_voice, quiet_lima, small_plan

__all__ = ["fresh_lima", "lima", "plain_voice", "quiet_lima", "small_plan"]
