"""Meteor-M's pictures: from VCDUs through packets and JPEG blocks to products, and back."""
