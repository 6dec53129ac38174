require 'puppet/resource_api/simple_provider'

class Puppet::Provider::Login::Login < Puppet::ResourceApi::SimpleProvider
  def get(_context)
    []
  end

  def create(_context, name, should)
    File.write(name, "#{should[:user]} #{should[:password].unwrap}")
  end
end
