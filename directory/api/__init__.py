"""API routes for agencies, tokens, contacts, groups and opt-outs."""

from directory.api.access import AgencyView, TokenViewSet
from directory.api.contacts import ContactViewSet, GroupViewSet, OptOutViewSet
from directory.base.rest.routes import router

router.register("agencies", AgencyView)
router.register("contacts", ContactViewSet)
router.register("groups", GroupViewSet)
router.register("opt-outs", OptOutViewSet)
router.register("tokens", TokenViewSet)
