import pytest
from anymail.inbound import AnymailInboundMessage

from notifications.mail import inbound
from notifications.mail.letters import html_to_text, read_letter

KEY = "a1" * 16


class Tray(inbound.Mailbox):
    def __init__(self):
        self.letters, self.passed_over = [], []

    def find(self, key):
        return "owner" if key == KEY else None

    def receive(self, owner, letter):
        self.letters.append(letter)

    def ignored(self, owner, letter):
        self.passed_over.append(letter.origin)


@pytest.fixture
def tray(monkeypatch):
    monkeypatch.setitem(inbound.MAILBOXES, "tray", tray := Tray())
    return tray


def mail(to=f"tray-{KEY}@in.example.org", sender="cad@example.org", headers=None, **fields):
    headers = {"Message-ID": "<1@example.org>"} | (headers or {})
    return {
        "FromFull": {"Email": sender, "Name": ""},
        "ToFull": [{"Email": "list@example.org", "Name": ""}],
        "OriginalRecipient": to,
        "Subject": "Dispatch",
        "TextBody": "1HZ01 at Kyles Lane",
        "Headers": [{"Name": name, "Value": value} for name, value in headers.items()],
    } | fields


def test_mail_reaches_its_mailbox_once(post_hook, tray):
    for _ in range(2):
        assert post_hook("postmark/inbound", mail()).status_code == 200
    post_hook("postmark/inbound", mail(TextBody="Another call, under a reused id"))

    assert [(one.sender, one.text[:7]) for one in tray.letters] == [
        ("cad@example.org", "1HZ01 a"),
        ("cad@example.org", "Another"),
    ]


def test_mail_that_could_not_be_handled_is_taken_when_posted_again(post_hook, tray, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(tray, "receive", lambda *_: 1 / 0)
        post_hook("postmark/inbound", mail())
    post_hook("postmark/inbound", mail())

    assert len(tray.letters) == 1


@pytest.mark.parametrize("setting", ["in.example.org", "inbox@example.org"])
def test_the_address_that_we_show_is_one_that_works(post_hook, tray, settings, setting):
    settings.EMAIL_INBOUND = setting
    post_hook("postmark/inbound", mail(inbound.address_of("tray", "b2" * 16)))
    assert tray.letters == []
    post_hook("postmark/inbound", mail(inbound.address_of("tray", KEY).upper()))
    assert len(tray.letters) == 1


def test_nothing_is_taken_without_the_secret(post_hook, tray, settings):
    assert post_hook("postmark/inbound", mail(), "hook:wrong").status_code == 401
    assert post_hook("nobody/inbound", mail()).status_code == 404
    for unset in ({}, {"WEBHOOK_SECRET": [""]}):
        settings.ANYMAIL = unset
        assert post_hook("postmark/inbound", mail(), "").status_code == 403
    assert tray.letters == []


@pytest.mark.parametrize(
    ("changes", "origin"),
    [
        ({"headers": {"Auto-Submitted": "auto-replied"}}, "auto-reply"),
        ({"Subject": "Automatic reply: Dispatch"}, "auto-reply"),
        ({"sender": "MAILER-DAEMON@example.org"}, "bounce"),
        ({"headers": {"X-Warning-Point": "1"}}, "ours"),
        ({"TextBody": "> http://127.0.0.1:8000/answer/1.x/"}, "ours"),
    ],
)
def test_replies_bounces_and_our_own_mail_are_never_taken(post_hook, tray, changes, origin):
    tray.takes_automatic = True
    post_hook("postmark/inbound", mail(**changes))

    assert (tray.letters, tray.passed_over) == ([], [origin])


@pytest.mark.parametrize("wanted", [True, False])
def test_a_mailbox_says_whether_it_takes_mail_from_programs(post_hook, tray, wanted):
    tray.takes_automatic = wanted
    post_hook("postmark/inbound", mail(headers={"Auto-Submitted": "auto-generated"}))

    assert len(tray.letters) == wanted


def test_html_alone_is_read_with_a_line_to_each_row():
    message = AnymailInboundMessage.construct(
        html="<style>p{}</style><p>New\ncall</p><table><tr><td><p>Nature:</p></td>\n"
        "<td><p>1HZ<b>01</b>&nbsp;</p></td><tr><th>At:<td>5th &amp; Main</table>One<br>Two"
    )

    assert read_letter(message).text == "New call\nNature:\t1HZ01\nAt:\t5th & Main\nOne\nTwo"
    assert html_to_text("<pre>A: 1\nB: 2</pre>") == "A: 1\nB: 2"


@pytest.mark.parametrize(
    "html",
    ["<![if !supportLists]>Fire<![endif]>", "<![odd]>Fire", "Fire<b", "<font>" * 400 + "Fire"],
    ids=range(4),
)
def test_broken_html_still_gives_its_words(html):
    assert html_to_text(html).startswith("Fire")


@pytest.mark.parametrize(
    ("charset", "text"), [("utf-8", "\ufeffPeña"), ("windows-1252", "Peña"), ("utf-16", "Peña")]
)
@pytest.mark.parametrize("kind", ["plain", "html"])
def test_a_declared_charset_is_honored(charset, text, kind):
    head = f"Content-Type: text/{kind}; charset={charset}\r\nDate: never\r\n\r\n".encode()
    letter = read_letter(AnymailInboundMessage.parse_raw_mime_bytes(head + text.encode(charset)))

    assert (letter.text, letter.sent_at) == ("Peña", None)


def test_a_message_with_no_body_is_read_as_empty():
    assert read_letter(AnymailInboundMessage.construct(subject="Fire")).text == ""
