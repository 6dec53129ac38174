Facter.add(:role) { setcode { 'till' } }
