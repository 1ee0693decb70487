"""API routes for EAS messages, lines and tests."""

from directory.base.rest.routes import router
from warning.eas.api import messages, plan

router.register("eas-messages", messages.MessageViewSet, basename="eas-message")
router.register("eas-lines", plan.LineViewSet, basename="eas-line")
router.register("eas-events", plan.EventCodeViewSet, basename="eas-event")
router.register("eas-tests", plan.StationTestViewSet, basename="eas-test")
