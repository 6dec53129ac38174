# A file in /srv/entries, with what modules' types often have: prefetch, flush, purging, relations and a refresh.
Puppet::Type.newtype(:entry) do
  ensurable
  newparam(:name)
  newproperty(:value) do
    validate { |value| raise ArgumentError, "#{value.inspect} must not be bad" if value.to_s.start_with?('bad') }
  end
  newparam(:weight) do
    validate { |value| raise ArgumentError, 'must be a number' unless value.is_a?(Integer) }
  end

  autorequire(:file) { '/srv/entries' }
  autonotify(:exec) { 'rebuild' }

  def refresh
    File.write('/srv/refreshed', "#{self[:name]}\n", mode: 'a')
  end
end
